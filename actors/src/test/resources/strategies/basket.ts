// Buys each of its instruments once, with a stop a tenth under the price. On a hedging account it also sells half as much.
import type { StrategyContext } from "#core/strategy.js";
import type { Tick } from "#core/types.js";

export class BasketStrategy {
  readonly instruments = ["EUR_USD", "EUR_GBP"];
  readonly hedging: string;
  private readonly bought = new Set<string>();

  constructor(config: { hedging?: string }) {
    this.hedging = config.hedging ?? "allowed";
  }

  async onTick({ broker }: StrategyContext, { instrument, bid }: Tick) {
    if (this.bought.has(instrument)) return;
    this.bought.add(instrument);
    await broker.submitOrder({ instrument, side: "buy", type: "market", units: 4000 });
    await broker.submitOrder({ instrument, side: "sell", type: "stop", units: 4000, price: bid * 0.9 });
    if (this.hedging === "required")
      await broker.submitOrder({ instrument, side: "sell", type: "market", units: 2000 });
  }
}
