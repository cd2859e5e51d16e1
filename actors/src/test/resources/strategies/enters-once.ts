// Buys once, with a stop under the price. A bug that only one price brings out comes before it notes that.
import type { StrategyContext } from "#core/strategy.js";
import type { Tick } from "#core/types.js";

export const strategyMeta = { recovery: { mode: "checkpoint" } };

export class EntersOnceStrategy {
  readonly instruments = ["EUR_USD"];
  private entered = false;

  async onTick({ broker }: StrategyContext, { instrument, bid }: Tick) {
    if (this.entered) return;
    await broker.submitOrder({ instrument, side: "buy", type: "market", units: 1000 });
    await broker.submitOrder({ instrument, side: "sell", type: "stop", units: 1000, price: bid - 0.01 });
    if (bid === 1) throw new Error("a bug");
    this.entered = true;
  }

  checkpoint() {
    return this.entered;
  }

  restore(entered: boolean) {
    this.entered = entered;
  }
}
