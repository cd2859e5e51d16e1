// After a restart it cancels its orders, to place them anew. With `faulty`, a bug comes in between.
import type { StrategyContext } from "#core/strategy.js";
import { SwingStrategy } from "./swing.js";

export const strategyMeta = { recovery: { mode: "custom" } };

export class TidyStrategy extends SwingStrategy {
  constructor(private readonly own: { faulty?: boolean }) {
    super({ level: true });
  }

  async recover({ broker }: StrategyContext) {
    for (const { id } of await broker.getOrders()) await broker.cancelOrder(id);
    if (this.own.faulty) throw new Error("a bug");
  }
}
