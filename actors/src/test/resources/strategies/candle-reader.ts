// Logs its ticks. A signal has it submit orders, log the candles of a granularity, throw or fill the log.

import type { Strategy, StrategyContext } from "#core/strategy.js";
import type { Granularity, Tick } from "#core/types.js";

async function logCloses({ broker }: StrategyContext, granularity: Granularity): Promise<void> {
  const candles = await broker.getCandles("EUR_USD", granularity, 3);
  console.log(`${granularity}: ${candles.map(({ low, high, close }) => `${low}-${high}/${close}`).join(" ")}`);
}

export class CandleReaderStrategy implements Strategy {
  readonly name = "candle-reader";
  readonly hedging = "forbidden";
  readonly instruments = ["EUR_USD"];

  init(ctx: StrategyContext): Promise<void> {
    return logCloses(ctx, "M1");
  }

  async onTick(_ctx: StrategyContext, { instrument, bid, ask }: Tick): Promise<void> {
    console.log(`${instrument} ${bid}/${ask}`);
  }

  async onSignal(ctx: StrategyContext, { name, value }: Signal): Promise<void> {
    if (name === "candles") return logCloses(ctx, value);
    if (name === "throw") return void setTimeout(() => Promise.reject(new Error("told to")), 1);
    if (name === "chatter") {
      for (let line = 0; line < 4000; line++) console.log("chatter");
      return;
    }
    for (const order of [value].flat()) {
      // An order that follows a reply is still part of the step.
      await ctx.broker.getCandles("EUR_USD", "M1", 1);
      await ctx.broker.submitOrder({ instrument: "EUR_USD", units: 1000, ...order }).catch(() => {});
    }
  }

  async dispose(): Promise<void> {}

  getState() {
    return { phase: "Reading", indicators: [], positions: [] };
  }
}
