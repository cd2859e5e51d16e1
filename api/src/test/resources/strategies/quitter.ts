import type { StrategyContext } from "#core/strategy.js";

/** Opens a position, and then crashes until its session has failed. */
export class QuitterStrategy {
  readonly name = "quitter";
  readonly hedging = "forbidden";
  readonly instruments = ["EUR_USD"];

  async init() {}

  async onTick({ broker }: StrategyContext) {
    if ((await broker.getPositions()).length > 0) throw new Error("I quit");
    await broker.submitOrder({ instrument: "EUR_USD", side: "buy", type: "market", units: 100 });
  }

  async dispose() {}

  getState() {
    return { phase: "Quitting", indicators: [], positions: [] };
  }
}
