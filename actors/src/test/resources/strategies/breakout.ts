// Rests a stop on each side of the price in `init`. When one fills it cancels the other, and it takes its profit at 0.97.
import type { StrategyContext } from "#core/strategy.js";
import type { Tick } from "#core/types.js";

const instrument = "EUR_USD";

export class BreakoutStrategy {
  readonly instruments = [instrument];
  private tidied = false;

  async init({ broker }: StrategyContext) {
    await broker.submitOrder({ instrument, side: "buy", type: "stop", units: 1000, price: 1.01 });
    await broker.submitOrder({ instrument, side: "sell", type: "stop", units: 1000, price: 0.99 });
  }

  async onTick({ broker }: StrategyContext, { bid }: Tick) {
    if ((await broker.getPositions()).length === 0) return;
    if (!this.tidied) for (const { id } of await broker.getOrders()) await broker.cancelOrder(id);
    this.tidied = true;
    if (bid <= 0.97) await broker.closePosition(instrument);
  }

  checkpoint() {
    return this.tidied;
  }

  restore(tidied: boolean) {
    this.tidied = tidied;
  }
}

export const strategyMeta = { recovery: { mode: "checkpoint" } };
