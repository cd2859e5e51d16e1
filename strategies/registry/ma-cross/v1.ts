// Long while a fast moving average of the mid is above a slow one, and short while it is below.
//
// It averages one-minute closes, so ticks and candles give the same signals, and backfill rebuilds them exactly.
// It is an example to copy, and has no known edge.

import type { Strategy, StrategyContext, StrategyStateSnapshot } from "#core/strategy.js";
import type { Position, Side, Tick } from "#core/types.js";

const MINUTE_MS = 60_000;
const MAX_PERIODS = 500;

export const strategyMeta = {
  name: "Moving-average cross",
  description: "Follows the trend of one currency pair, and reverses when two moving averages cross.",
  configFields: {
    common: {
      instrument: { label: "Instrument", type: "text", default: "EUR_USD" },
      fast: { label: "Fast average (closes)", type: "number", default: 10, min: 1, max: MAX_PERIODS },
      slow: { label: "Slow average (closes)", type: "number", default: 40, min: 2, max: MAX_PERIODS },
      units: { label: "Units", type: "number", default: 1000, min: 1 },
    },
  },
  recovery: { mode: "backfill", lookback: MAX_PERIODS, granularity: "M1" },
} as const;

interface Config {
  instrument: string;
  fast: number;
  slow: number;
  units: number;
}

export class MovingAverageCrossStrategy implements Strategy {
  readonly name = "ma-cross";
  readonly hedging = "forbidden";
  readonly instruments: string[];
  private readonly config: Config;
  private readonly closes: number[] = [];
  private forming?: { minute: number; mid: number };
  private position?: Position;

  constructor(config: Config) {
    if (config.fast >= config.slow) throw new RangeError("fast must be less than slow");
    this.config = config;
    this.instruments = [config.instrument];
  }

  async init(): Promise<void> {}

  async onTick({ broker, backfilling }: StrategyContext, tick: Tick): Promise<void> {
    if (!this.closesAMinute(tick) || backfilling || this.closes.length < this.config.slow) return;
    const side = this.trend();
    // The account says what is held, so a restart or a refused order cannot leave the strategy mistaken.
    [this.position] = await broker.getPositions();
    if (side && side !== this.position?.side) {
      const units = this.config.units + (this.position?.units ?? 0);
      await broker.submitOrder({ instrument: tick.instrument, side, type: "market", units });
      [this.position] = await broker.getPositions();
    }
  }

  /** A minute is complete on a tick at its very end, as a candle's is, or else on the first tick after it. */
  private closesAMinute({ timestamp, bid, ask }: Tick): boolean {
    const now = { minute: Math.ceil(timestamp / MINUTE_MS), mid: (bid + ask) / 2 };
    const atItsEnd = timestamp % MINUTE_MS === 0;
    const complete = this.forming && this.forming.minute < now.minute ? [this.forming.mid] : [];
    if (atItsEnd) complete.push(now.mid);
    this.forming = atItsEnd ? undefined : now;
    if (complete.length === 0) return false;
    this.closes.push(...complete);
    this.closes.splice(0, this.closes.length - this.config.slow);
    return true;
  }

  private average(periods: number): number {
    const last = this.closes.slice(-periods);
    return last.reduce((sum, close) => sum + close, 0) / last.length;
  }

  private trend(): Side | undefined {
    const gap = this.average(this.config.fast) - this.average(this.config.slow);
    if (!(Math.abs(gap) > 1e-9)) return undefined;
    return gap > 0 ? "buy" : "sell";
  }

  async dispose(): Promise<void> {}

  getState(): StrategyStateSnapshot {
    const { instrument, fast, slow } = this.config;
    if (this.closes.length < slow) {
      return { phase: "Warming up", detail: `${this.closes.length}/${slow} closes`, indicators: [], positions: [] };
    }
    const held = this.position;
    return {
      phase: held ? "In position" : "Watching",
      indicators: [
        { label: "Fast", instrument, value: this.average(fast).toFixed(5), signal: this.trend() ?? "neutral" },
        { label: "Slow", instrument, value: this.average(slow).toFixed(5) },
      ],
      positions: held ? [{ instrument, side: held.side, entryPrice: held.averagePrice, pnl: held.unrealizedPL }] : [],
    };
  }
}
