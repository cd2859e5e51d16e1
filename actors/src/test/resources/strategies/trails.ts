// Goes by the account. Buys at 1.00 or less, and keeps a stop a cent under the highest price.
import type { StrategyContext } from "#core/strategy.js";
import type { Tick } from "#core/types.js";

interface Config {
  units?: number;
  /** Cancels the old stop before it places the new one. */
  cancelsFirst?: boolean;
  /** A bug after the stop has moved, which only this price brings out. */
  bugAt?: number;
}

const instrument = "EUR_USD";

export class TrailingStrategy {
  readonly instruments = [instrument];

  constructor(private readonly config: Config) {}

  async onTick({ broker }: StrategyContext, { bid }: Tick) {
    const { units = 1000, cancelsFirst, bugAt } = this.config;
    const stop = { instrument, side: "sell", type: "stop", units, price: bid - 0.01 } as const;
    const [held] = await broker.getPositions();
    const [old] = await broker.getOrders();
    if (!held && bid <= 1) {
      await broker.submitOrder({ instrument, side: "buy", type: "market", units });
      await broker.submitOrder(stop);
    } else if (held && old && stop.price > (old.price ?? 0) + 0.0001) {
      if (cancelsFirst) await broker.cancelOrder(old.id);
      await broker.submitOrder(stop);
      if (!cancelsFirst) await broker.cancelOrder(old.id);
      if (bid === bugAt) throw new Error("a bug");
    }
  }
}
