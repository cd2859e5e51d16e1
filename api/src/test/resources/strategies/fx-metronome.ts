// Buys on each tick of one instrument, one unit more each time, so that an order that went twice shows at the venue.
import type { Strategy, StrategyContext } from "#core/strategy.js";

export const strategyMeta = { recovery: { mode: "checkpoint" } } satisfies StrategyMeta;

export class MetronomeStrategy implements Strategy {
  readonly name = "fx-metronome";
  readonly hedging = "forbidden";
  readonly instruments: string[];
  private placed = 0;
  private fills = 0;

  constructor({ instrument }: { instrument: string }) {
    this.instruments = [instrument];
  }

  async init() {}

  async onTick({ broker }: StrategyContext) {
    try {
      await broker.submitOrder({ instrument: this.instruments[0], side: "buy", type: "market", units: ++this.placed });
    } catch {
      // An order that was lost on its way is rejected, and its size is not used again.
    }
  }

  async onFill() {
    this.fills++;
  }

  async dispose() {}

  checkpoint() {
    return { placed: this.placed, fills: this.fills };
  }

  restore(saved: { placed: number; fills: number }) {
    Object.assign(this, saved);
  }

  getState() {
    return { phase: "Trading", indicators: [], positions: [], ...this.checkpoint() };
  }
}
