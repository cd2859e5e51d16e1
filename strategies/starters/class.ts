// A first currency strategy: it buys when the price dips below its moving average, and sells when it is back.
// Type `ctx.broker.` or `tick.` to see what else there is.

import type { Strategy, StrategyContext, StrategyStateSnapshot } from "#core/strategy.js";
import type { Tick } from "#core/types.js";

const PIP = 0.0001;

export const strategyMeta = {
  description: "Buys dips in EUR/USD.",
  configFields: {
    common: {
      dipPips: { label: "Dip to buy (pips)", type: "number", default: 3, min: 0 },
      units: { label: "Units", type: "number", default: 1000, min: 1 },
    },
  },
} satisfies StrategyMeta;

export class DipStrategy implements Strategy {
  readonly name = "dip";
  readonly hedging = "forbidden";
  readonly instruments = ["EUR_USD"];
  private average: number | undefined;

  constructor(private readonly config: { dipPips: number; units: number }) {}

  async init(): Promise<void> {}

  async onTick(ctx: StrategyContext, tick: Tick): Promise<void> {
    const { instrument } = tick;
    const mid = (tick.bid + tick.ask) / 2;
    this.average = 0.95 * (this.average ?? mid) + 0.05 * mid;

    // The account says what is held, so a restart cannot leave the strategy mistaken.
    const [position] = await ctx.broker.getPositions();
    if (!position && mid < this.average - this.config.dipPips * PIP) {
      await ctx.broker.submitOrder({ instrument, side: "buy", type: "market", units: this.config.units });
    } else if (position && mid >= this.average) {
      await ctx.broker.closePosition(instrument);
    }
  }

  async dispose(): Promise<void> {}

  getState(): StrategyStateSnapshot {
    const indicators = [{ label: "Average", value: this.average?.toFixed(5) ?? "none yet" }];
    return { phase: "Watching", indicators, positions: [] };
  }
}
