// Goes by the account. Buys with a stop when the price falls through 1.00, and closes at 1.05. Its recovery mode is clean.
import type { StrategyContext } from "#core/strategy.js";
import type { Tick } from "#core/types.js";

interface Config {
  /** Buys at any price up to 1.00, with no need of the one before. */
  level?: boolean;
  /** At 1.05 it turns short, and at 1.02 it closes that. */
  reverses?: boolean;
  /** A bug after the close, which only this price brings out. */
  bugAt?: number;
}

const instrument = "EUR_USD";

export class SwingStrategy {
  readonly instruments = [instrument];
  protected last = Number.NaN;

  constructor(private readonly config: Config) {}

  async onTick({ broker }: StrategyContext, { bid }: Tick) {
    const before = this.last;
    this.last = bid;
    const [held] = await broker.getPositions();
    if (!held && bid <= 1 && (this.config.level || before > 1)) {
      await broker.submitOrder({ instrument, side: "buy", type: "market", units: 1000 });
      if (this.config.reverses || this.config.bugAt) return;
      await broker.submitOrder({ instrument, side: "sell", type: "stop", units: 1000, price: bid - 0.01 });
    } else if (held?.side === "buy" && bid >= 1.05 && (this.config.level || before < 1.05)) {
      await broker.closePosition(instrument);
      if (bid === this.config.bugAt) throw new Error("a bug");
      if (this.config.reverses) await broker.submitOrder({ instrument, side: "sell", type: "market", units: 1000 });
    } else if (held?.side === "sell" && bid <= 1.02) {
      await broker.closePosition(instrument);
    }
  }
}
