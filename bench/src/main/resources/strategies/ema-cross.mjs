// Long while a fast average is above a slow one. baselines/node-fx.mjs does the same arithmetic.

export class EmaCrossStrategy {
  name = "ema-cross";
  hedging = "forbidden";
  instruments = ["EUR_USD"];
  fast = 0;
  slow = 0;
  long = false;
  orders = 0;

  async init() {}

  /**
   * @param {import("#core/strategy.js").StrategyContext} ctx
   * @param {import("#core/types.js").Tick} tick
   */
  async onTick(ctx, tick) {
    const mid = (tick.bid + tick.ask) / 2;
    this.fast = this.fast === 0 ? mid : this.fast + (mid - this.fast) / 200;
    this.slow = this.slow === 0 ? mid : this.slow + (mid - this.slow) / 2000;
    if (this.fast > this.slow === this.long) return;
    this.long = !this.long;
    this.orders++;
    if (this.long) await ctx.broker.submitOrder({ instrument: "EUR_USD", side: "buy", type: "market", units: 1000 });
    else await ctx.broker.closePosition("EUR_USD");
  }

  async dispose() {}

  getState() {
    return { phase: `${this.orders}`, indicators: [], positions: [] };
  }
}
