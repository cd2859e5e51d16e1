// Buys at 1.00. At 1.05 it turns short, and at 1.02 it closes that, once. A bug follows the turn at exactly 1.05.
import type { StrategyContext } from "#core/strategy.js";
import type { Tick } from "#core/types.js";

const instrument = "EUR_USD";

export class TurningStrategy {
  readonly instruments = [instrument];
  private done = false;

  async onTick({ broker }: StrategyContext, { bid }: Tick) {
    if (this.done) return;
    const [held] = await broker.getPositions();
    if (!held && bid <= 1) {
      await broker.submitOrder({ instrument, side: "buy", type: "market", units: 1000 });
    } else if (held?.side === "buy" && bid >= 1.05) {
      await broker.closePosition(instrument);
      await broker.submitOrder({ instrument, side: "sell", type: "market", units: 1000 });
      if (bid === 1.05) throw new Error("a bug");
    } else if (held?.side === "sell" && bid <= 1.02) {
      await broker.closePosition(instrument);
      this.done = true;
    }
  }
}
