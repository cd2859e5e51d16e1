// Notes every call that it gets, and buys whenever it can while flat. Tests give it each recovery mode in turn.

import type { StrategyContext } from "#core/strategy.js";
import type { Position, Tick } from "#core/types.js";

export const strategyMeta = { recovery: { mode: "clean", lookback: 2, granularity: "M1" } };

export default class DiaristStrategy {
  readonly instruments = ["GBP_USD", "EUR_USD"];
  private readonly diary: string[] = [];

  async init({ broker }: StrategyContext) {
    this.diary.push("init");
    await broker.submitOrder({ instrument: "EUR_USD", side: "buy", type: "market", units: 100 });
    this.diary.push("bought");
  }

  async onTick({ broker, backfilling }: StrategyContext, tick: Tick) {
    if (!backfilling) return;
    this.diary.push(`${tick.timestamp} ${tick.instrument} ${tick.bid}`);
    await broker.submitOrder({ instrument: tick.instrument, side: "buy", type: "market", units: 1 });
    this.diary.push("bought while backfilling");
  }

  async recover(_ctx: StrategyContext, positions: Position[]) {
    this.diary.push(`recover ${positions.map((held) => `${held.units} ${held.instrument}`)}`);
  }

  checkpoint() {
    return this.diary.length;
  }

  restore(entries: unknown) {
    this.diary.push(`restore ${entries}`);
  }

  getState() {
    return this.diary;
  }
}
