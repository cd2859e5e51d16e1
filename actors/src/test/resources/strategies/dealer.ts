// Makes the calls that its config lists, one list for each tick, such as "sell 100 stop 1.09", "close" or "sleep".
import type { StrategyContext } from "#core/strategy.js";
import type { OrderRequest, Tick } from "#core/types.js";

interface Config {
  hedging?: string;
  instruments?: string[];
  init?: string[];
  ticks?: string[][];
}

export const strategyMeta = { recovery: { mode: "checkpoint" } };

export class DealerStrategy {
  readonly hedging: string;
  readonly instruments: string[];
  private own = { step: 0, results: [] as string[] };

  constructor(private readonly config: Config) {
    this.hedging = config.hedging ?? "allowed";
    this.instruments = config.instruments ?? ["EUR_USD"];
  }

  async init(ctx: StrategyContext) {
    for (const call of this.config.init ?? []) await this.play(ctx, call);
  }

  async onTick(ctx: StrategyContext, tick: Tick) {
    for (const call of this.config.ticks?.[this.own.step] ?? []) await this.play(ctx, call, tick);
    this.own.step++;
  }

  private async play({ broker }: StrategyContext, call: string, tick?: Tick) {
    const [verb, first, type = "market", price, extra] = call.split(" ");
    if (verb === "throw" && (first === undefined || tick?.bid === Number(first))) throw new Error("a bug");
    if (verb === "throw") return;
    if (verb === "sleep") return new Promise((resolve) => setTimeout(resolve, 1000));
    const instrument = "EUR_USD";
    // Sized by the price, as most orders are.
    const units = first?.startsWith("$") ? Number(first.slice(1)) / (await broker.getPrice(instrument)).ask : +first;
    const order = { instrument, side: verb, units, type, price: +price, ...(extra && { [extra]: 1 }) } as OrderRequest;
    const result =
      verb === "close"
        ? broker.closePosition(instrument)
        : verb === "cancel"
          ? broker.cancelOrder(first)
          : broker.submitOrder(order);
    this.own.results.push(await result.then(({ id }) => id, String));
  }

  getState() {
    return this.own;
  }

  checkpoint() {
    return this.own;
  }

  restore(own: typeof this.own) {
    this.own = own;
  }
}
