// Now and then does one of the things that could tell a batched backtest from one that goes tick by tick.

import type { StrategyContext } from "#core/strategy.js";
import type { Fill, Tick } from "#core/types.js";

export const strategyMeta = {
  configFields: {
    common: {
      rarity: { label: "Ticks between actions", type: "number", default: 40 },
      at: { label: "The tick that misbehaves", type: "number", default: 0 },
      how: { label: "How it does", type: "text", default: "throw" },
    },
  },
};

const hoard: unknown[] = [];

export class AwkwardStrategy {
  readonly name = "awkward";
  private ticks = 0;

  constructor(private readonly config: { rarity: number; at: number; how: string }) {}

  async onTick({ broker }: StrategyContext, tick: Tick) {
    if (++this.ticks >= this.config.at && this.config.at > 0) this.misbehave();
    const { instrument, bid, ask } = tick;
    const order = { instrument, side: "buy", type: "market", units: 1000 } as const;
    const actions = [
      () => broker.submitOrder(order),
      () => broker.submitOrder({ ...order, stopLoss: bid - 0.001, takeProfit: ask + 0.001, trailingStop: 0.0008 }),
      () => broker.submitOrder({ ...order, side: "sell", type: "limit", price: ask + 0.0003 }),
      // Nearly all the margin, so that a small move closes it out.
      async () => {
        const { balance } = await broker.getAccountSummary();
        return broker.submitOrder({ ...order, units: Math.max(1, balance * 40) });
      },
      () => broker.closePosition(instrument),
      () => broker.getPositions(),
      () => Promise.all([broker.getPrice(instrument), broker.getAccountSummary(), broker.getPositions()]),
      () => broker.getCandles(instrument, Math.random() < 0.5 ? "S5" : "M2", 3),
      () => broker.getCandlesByRange(instrument, "M1", new Date(Date.now() - 9e7), new Date(Date.now() - 8.98e7)),
      () => new Promise((resolve) => setTimeout(resolve, 3000)),
      async () => void setTimeout(() => console.log("timer", Date.now()), 2500),
      async () => queueMicrotask(() => console.log("job", this.ticks)),
    ];
    const action = actions[Math.floor(Math.random() * actions.length * this.config.rarity)];
    if (action) console.log(Date.now(), JSON.stringify(await action().catch(String)));
  }

  onFill(_: StrategyContext, fill: Fill) {
    console.log(JSON.stringify(fill));
  }

  private misbehave() {
    const { how } = this.config;
    if (how === "throw") throw new Error(`tick ${this.ticks}`);
    while (how === "spin") this.ticks++;
    while (how === "hog") hoard[0] = new Float64Array(1 << 17);
    if (how === "hoard") hoard.push(new Float64Array(4000));
    if (how === "churn") hoard[0] = new Float64Array(1 << 19);
  }

  getState() {
    return { phase: `${this.ticks}`, indicators: [], positions: [] };
  }
}
