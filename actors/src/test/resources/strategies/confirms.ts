// At 1.00 or less it waits for the price to turn up by ten pips, and then buys with a stop.
import type { StrategyContext } from "#core/strategy.js";
import type { Tick } from "#core/types.js";

const instrument = "EUR_USD";
const sleep = () => new Promise((resolve) => setTimeout(resolve, 1000));

export class ConfirmingStrategy {
  readonly instruments = [instrument];

  async onTick({ broker }: StrategyContext, { bid }: Tick) {
    if (bid > 1 || (await broker.getPositions()).length > 0) return;
    const start = await broker.getPrice(instrument);
    while ((await broker.getPrice(instrument)).bid < start.bid + 0.001) await sleep();
    await broker.submitOrder({ instrument, side: "buy", type: "market", units: 1000 });
    await sleep();
    await broker.submitOrder({ instrument, side: "sell", type: "stop", units: 1000, price: bid - 0.01 });
  }
}
