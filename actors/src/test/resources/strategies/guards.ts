// Buys at 1.00 or less, and places a stop a second later. Its start-up sees to it that a position has a stop.
import type { StrategyContext } from "#core/strategy.js";
import type { Tick } from "#core/types.js";

interface Config {
  /** The start-up first cancels the orders that it finds. */
  renews?: boolean;
  /** And then does not look whether any is left. */
  trusts?: boolean;
}

const instrument = "EUR_USD";

export class GuardingStrategy {
  readonly instruments = [instrument];

  constructor(private readonly config: Config) {}

  async init({ broker }: StrategyContext) {
    if (this.config.renews) for (const { id } of await broker.getOrders()) await broker.cancelOrder(id);
    const [held] = await broker.getPositions();
    if (held && (this.config.trusts || (await broker.getOrders()).length === 0)) {
      const price = held.averagePrice - 0.01;
      await broker.submitOrder({ instrument, side: "sell", type: "stop", units: held.units, price });
    }
  }

  async onTick({ broker }: StrategyContext, { bid }: Tick) {
    if (bid > 1 || (await broker.getPositions()).length > 0) return;
    await broker.submitOrder({ instrument, side: "buy", type: "market", units: 1000 });
    await new Promise((resolve) => setTimeout(resolve, 1000));
    await broker.submitOrder({ instrument, side: "sell", type: "stop", units: 1000, price: bid - 0.01 });
  }
}
