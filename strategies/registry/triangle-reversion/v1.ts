// A cross such as AUD_CAD should equal the rate that its two dollar pairs imply. When it strays unusually far from
// that, this trades the cross back towards it, and leaves when the gap has closed or time is up.
//
// It is an example to copy. Real gaps are mostly smaller than the spread, so expect it to trade rarely.

import { BacktestBroker } from "#backtest/broker.js";
import type { SignalSnapshot } from "#backtest/types.js";
import type { Strategy, StrategyContext, StrategyStateSnapshot } from "#core/strategy.js";
import type { Position, Tick } from "#core/types.js";
import { findTriangle, parsePair } from "#data/instruments.js";

export const strategyMeta = {
  name: "Triangle mean reversion",
  description: "Trades a cross towards the rate that its two dollar pairs imply.",
  configFields: {
    common: {
      cross: { label: "Cross", type: "text", default: "AUD_CAD" },
      lookback: { label: "Gaps to remember", type: "number", default: 60, min: 10, max: 5000 },
      entryZ: { label: "Entry z-score", type: "number", default: 2, min: 0, step: 0.1 },
      exitZ: { label: "Exit z-score", type: "number", default: 0.5, min: 0, step: 0.1 },
      maxHoldTicks: { label: "Longest hold (ticks)", type: "number", default: 30, min: 1 },
      units: { label: "Units", type: "number", default: 1000, min: 1 },
    },
  },
  recovery: { mode: "checkpoint" },
} as const;

type Config = { cross: string } & Record<"lookback" | "entryZ" | "exitZ" | "maxHoldTicks" | "units", number>;

interface Memory {
  gaps: number[];
  heldTicks: number;
}

const midOf = ({ bid, ask }: Tick) => (bid + ask) / 2;

/** What one unit of the pair's other currency costs in dollars. */
const inDollars = (leg: Tick) => (parsePair(leg.instrument)[1] === "USD" ? midOf(leg) : 1 / midOf(leg));

export class TriangleReversionStrategy implements Strategy {
  readonly name = "triangle-reversion";
  readonly hedging = "forbidden";
  readonly instruments: [cross: string, legA: string, legB: string];
  private readonly config: Config;
  private memory: Memory = { gaps: [], heldTicks: 0 };
  private signal?: SignalSnapshot;
  private position?: Position;

  constructor(config: Config) {
    const legs = findTriangle(config.cross);
    if (!legs) throw new RangeError(`${config.cross} is no cross of two major currencies, such as AUD_CAD`);
    this.config = config;
    this.instruments = [config.cross, legs.legA, legs.legB];
  }

  async init(): Promise<void> {}

  async onTick({ broker }: StrategyContext, tick: Tick): Promise<void> {
    const [cross, legA, legB] = this.instruments;
    if (tick.instrument !== cross) return;
    // getPrice has every price of this moment, also those whose ticks are still to come.
    const signal = this.measure(tick, await broker.getPrice(legA), await broker.getPrice(legB));
    this.signal = signal;
    if (!signal) return;
    [this.position] = await broker.getPositions();
    if (this.position) {
      const stretch = this.position.side === "sell" ? signal.zScore : -signal.zScore;
      if (stretch > this.config.exitZ && ++this.memory.heldTicks < this.config.maxHoldTicks) return;
      if (broker instanceof BacktestBroker) broker.setExitSignal(signal);
      await broker.closePosition(cross);
    } else {
      const paysTheSpread =
        Math.abs(signal.deviation - signal.deviationMean) * signal.impliedRate > tick.ask - tick.bid;
      if (Math.abs(signal.zScore) < this.config.entryZ || !paysTheSpread) return;
      if (broker instanceof BacktestBroker) broker.setEntrySignal(signal);
      this.memory.heldTicks = 0;
      const side = signal.zScore > 0 ? "sell" : "buy";
      await broker.submitOrder({ instrument: cross, side, type: "market", units: this.config.units });
    }
    [this.position] = await broker.getPositions();
  }

  /** Sets the gap against the ones before it, and then remembers it. */
  private measure(cross: Tick, legA: Tick, legB: Tick): SignalSnapshot | undefined {
    const { gaps } = this.memory;
    const impliedRate = inDollars(legA) / inDollars(legB);
    const deviation = midOf(cross) / impliedRate - 1;
    const deviationMean = gaps.reduce((sum, gap) => sum + gap, 0) / gaps.length;
    const deviationStd = Math.sqrt(gaps.reduce((sum, gap) => sum + (gap - deviationMean) ** 2, 0) / gaps.length);
    const warm = gaps.length >= this.config.lookback;
    gaps.push(deviation);
    gaps.splice(0, gaps.length - this.config.lookback);
    if (!warm) return undefined;
    return {
      zScore: deviationStd > 0 ? (deviation - deviationMean) / deviationStd : 0,
      deviation,
      deviationMean,
      deviationStd,
      impliedRate,
      actualRate: midOf(cross),
      legA: legA.instrument,
      legAPrice: midOf(legA),
      legB: legB.instrument,
      legBPrice: midOf(legB),
    };
  }

  async dispose(): Promise<void> {}

  checkpoint(): Memory {
    return this.memory;
  }

  restore(state: unknown): void {
    this.memory = state as Memory;
  }

  getState(): StrategyStateSnapshot {
    const { cross: instrument, lookback } = this.config;
    if (!this.signal) {
      const detail = `${this.memory.gaps.length}/${lookback} gaps`;
      return { phase: "Warming up", detail, indicators: [], positions: [] };
    }
    const held = this.position;
    return {
      phase: held ? "In position" : "Watching",
      indicators: [
        { label: "Z-score", instrument, value: this.signal.zScore.toFixed(2) },
        { label: "Implied rate", instrument, value: this.signal.impliedRate.toFixed(5) },
      ],
      positions: held ? [{ instrument, side: held.side, entryPrice: held.averagePrice, pnl: held.unrealizedPL }] : [],
    };
  }
}
