// Makes the broker calls that its config lists, one list for each tick, and shows what came back.

import { BacktestBroker } from "#backtest/broker.js";
import type { HedgingMode, StrategyContext } from "#core/strategy.js";
import type { Tick } from "#core/types.js";

type Call = [method: string, ...args: unknown[]];

interface Config {
  hedging?: HedgingMode;
  instruments?: string[];
  init?: Call[];
  ticks?: Call[][];
  /** Lets a rejection escape. */
  careless?: boolean;
}

export const strategyMeta = { recovery: { mode: "checkpoint" } };

export class PuppetStrategy {
  readonly hedging: HedgingMode;
  readonly instruments?: string[];
  private readonly config: Config;
  private memory = { step: 0, results: [] as unknown[], last: null as Tick | null };
  private inBacktest = false;
  private disposed = false;

  constructor(config: Config) {
    this.config = config;
    this.hedging = config.hedging ?? "allowed";
    this.instruments = config.instruments;
  }

  async init(ctx: StrategyContext) {
    this.inBacktest = ctx.broker instanceof BacktestBroker;
    await this.play(ctx, this.config.init);
  }

  async onTick(ctx: StrategyContext, tick: Tick) {
    this.memory.last = tick;
    const step = this.memory.step++;
    await this.play(ctx, this.config.ticks?.[step]);
  }

  private async play({ broker }: StrategyContext, calls: Call[] = []) {
    for (const [method, ...args] of calls) {
      try {
        const order = { instrument: args[1], side: method, units: args[0], type: args[2] ?? "market", price: args[3] };
        const isOrder = method === "buy" || method === "sell";
        const [name, given] = isOrder ? ["submitOrder", [order]] : [method, args];
        this.memory.results.push((await Reflect.apply(Reflect.get(broker, name), broker, given)) ?? null);
      } catch (error) {
        if (this.config.careless) throw error;
        this.memory.results.push({ error: String(error) });
      }
    }
  }

  async dispose() {
    this.disposed = true;
  }

  checkpoint() {
    return this.memory;
  }

  restore(memory: typeof this.memory) {
    this.memory = memory;
  }

  getState() {
    return { ...this.memory, inBacktest: this.inBacktest, disposed: this.disposed };
  }
}
