// After a restart it gives a position that lacks a stop one, or with `flattens` closes it.
import type { StrategyContext } from "#core/strategy.js";
import type { Position } from "#core/types.js";
import { SwingStrategy } from "./swing.js";

export const strategyMeta = { recovery: { mode: "custom" } };

export class RecoveringStrategy extends SwingStrategy {
  constructor(private readonly own: { flattens?: boolean }) {
    super({ level: true });
  }

  async recover({ broker }: StrategyContext, positions: Position[]) {
    const orders = await broker.getOrders();
    for (const { instrument, units, averagePrice } of positions) {
      if (this.own.flattens) await broker.closePosition(instrument);
      else if (orders.length === 0) {
        await broker.submitOrder({ instrument, side: "sell", type: "stop", units, price: averagePrice - 0.01 });
      }
    }
  }
}
