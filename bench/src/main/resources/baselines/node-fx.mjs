// Runs ema-cross.mjs over the same prices as FxBenchmark, with the least broker it needs. Prints ticks a second, and orders.

import { EmaCrossStrategy } from "../strategies/ema-cross.mjs";

const TICKS = 5_000_000;

async function run() {
  let tick = { instrument: "EUR_USD", timestamp: 0, bid: 0, ask: 0 };
  let [balance, units, entry, peak, drawdown] = [1000, 0, 0, 1000, 0];
  const broker = {
    async submitOrder(/** @type {{ units: number }} */ order) {
      [units, entry] = [order.units, tick.ask];
    },
    async closePosition() {
      [balance, units] = [balance + units * (tick.bid - entry), 0];
    },
  };
  const ctx = /** @type {import("#core/strategy.js").StrategyContext} */ (/** @type {unknown} */ ({ broker }));
  const strategy = new EmaCrossStrategy();
  const startMs = performance.now();
  for (let n = 0; n < TICKS; n++) {
    const bidPoints = 110_000 + Math.trunc(Math.abs((n % 20_000) - 10_000) / 20) + (n % 7);
    tick = { instrument: "EUR_USD", timestamp: 100 * n, bid: bidPoints / 1e5, ask: (bidPoints + 10) / 1e5 };
    await strategy.onTick(ctx, tick);
    const equity = balance + units * (tick.bid - entry);
    peak = Math.max(peak, equity);
    drawdown = Math.max(drawdown, peak - equity);
  }
  return [(1000 * TICKS) / (performance.now() - startMs), strategy.orders];
}

const results = [await run(), await run(), await run()];
console.log(Math.max(...results.map(([rate]) => rate)), results[0][1]);
