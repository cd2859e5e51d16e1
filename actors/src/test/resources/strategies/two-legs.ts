// Buys with a stop and a target. On its third tick it closes, and cancels both. With `holds`, it closes only at the end.
import type { StrategyContext } from "#core/strategy.js";

const order = { instrument: "EUR_USD", units: 9000 };

export class TwoLegsStrategy {
  readonly instruments = [order.instrument];
  private ticks = 0;
  private legs: string[] = [];
  private broker?: StrategyContext["broker"];

  constructor(private readonly config: { holds?: boolean }) {}

  async onTick({ broker }: StrategyContext) {
    this.broker = broker;
    this.ticks++;
    if (this.ticks === 1) {
      await broker.submitOrder({ ...order, side: "buy", type: "market" });
      this.legs.push((await broker.submitOrder({ ...order, side: "sell", type: "stop", price: 0.9 })).id);
      this.legs.push((await broker.submitOrder({ ...order, side: "sell", type: "limit", price: 1.3 })).id);
    } else if (this.ticks === 3 && !this.config.holds) {
      await broker.closePosition(order.instrument);
      for (const id of this.legs.splice(0)) await broker.cancelOrder(id);
    }
  }

  async dispose() {
    if (this.legs.length > 0) await this.broker?.closePosition(order.instrument);
  }
}
