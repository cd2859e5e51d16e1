// Shows what the # modules hold, and is itself found behind a base class.

import { BacktestBroker } from "#backtest/broker.js";
import type { StrategyContext } from "#core/strategy.js";
import { GRANULARITIES_SORTED, GRANULARITY_SECONDS, type Tick } from "#core/types.js";
import { ALL_INSTRUMENTS, CURRENCIES, findInstrument, findTriangle, parsePair } from "#data/instruments.js";
import "#core/broker.js";
import "#backtest/types.js";

export abstract class BaseStrategy {
  readonly instruments = ["EUR_USD"];
  protected readonly seen: string[] = [];

  async onTick(_ctx: StrategyContext, tick: Tick) {
    this.seen.push(`tick ${tick.instrument}`);
  }
}

export class LibrarianStrategy extends BaseStrategy {
  private whatIf = 0;
  private ranged = 0;
  private ctx?: StrategyContext;

  async init(ctx: StrategyContext) {
    this.ctx = ctx;
    const stream = await ctx.broker.streamPrices(["USD_JPY"], (tick) => {
      this.seen.push(`stream ${tick.instrument}`);
      stream.close();
    });
    const notepad = new BacktestBroker(1000, 0, 1, false, 0, "CAD");
    const price = (instrument: string, mid: number) =>
      notepad.setTick({ instrument, timestamp: 0, bid: mid, ask: mid });
    price("USD_CAD", 1.37);
    price("USD_JPY", 150);
    await notepad.submitOrder({ instrument: "USD_JPY", side: "buy", type: "market", units: 100 });
    price("USD_JPY", 151.5);
    await notepad.closePosition("USD_JPY");
    this.whatIf = notepad.getTrades()[0].pnl;
  }

  async dispose() {
    const candles = await this.ctx?.broker.getCandlesByRange("EUR_USD", "M1", new Date(0), new Date());
    this.ranged = candles?.length ?? 0;
  }

  getState() {
    return {
      seen: this.seen,
      whatIf: this.whatIf,
      ranged: this.ranged,
      counts: [ALL_INSTRUMENTS.length, CURRENCIES.length, GRANULARITIES_SORTED.length, GRANULARITY_SECONDS.H4],
      pairs: [parsePair("AUD_CAD"), findInstrument("JPY", "USD"), findTriangle("AUD_CAD"), findTriangle("EUR_USD")],
    };
  }
}
