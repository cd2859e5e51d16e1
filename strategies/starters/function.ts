// A first strategy: it buys a bracket once, when the forecast says that it is worth more than it costs.
// Prices are in cents. Type `ops.`, `books.` or `ctx.` to see what else there is.

import { takerFeeCents } from "#lib/quotes.js";

export const strategyMeta = {
  description: "Buys brackets that the forecast favours.",
  configFields: {
    common: {
      minEdgeCents: { label: "Least edge (cents)", type: "number", default: 5, min: 0 },
      shares: { label: "Shares to buy", type: "number", default: 25, min: 5 },
    },
  },
} satisfies StrategyMeta;

let config: { minEdgeCents: number; shares: number };
let markets: Market[] = [];
let probabilities: number[] = [];

export function onInit(given: typeof config): void {
  config = given;
  ops.declareManifest({ feeds: ["book", "weather"] });
}

export function onMarketsReady(ready: Market[]): void {
  markets = ready;
}

export function onTick(ctx: TickContext): void {
  if (ctx.weather) probabilities = ctx.weather.probabilities;
  if (ctx.bracket === undefined) return;

  const market = markets[ctx.bracket];
  const ask = books.ask(market.index);
  const edgeCents = probabilities[market.index] * 100 - ask - takerFeeCents(market, ask);
  // With no forecast or no ask the edge is NaN, which fails this test. The venue takes no order under a dollar.
  if (!(edgeCents >= config.minEdgeCents && config.shares * ask >= 100)) return;

  const { marketId } = market;
  if ([...ctx.positions, ...ctx.openOrders].some((own) => own.marketId === marketId)) return;
  ops.submitIntent({
    kind: "order",
    marketId,
    outcome: "YES",
    side: "buy",
    qty: config.shares,
    limitPx: ask,
    tif: "FAK",
  });
}

export function onFill(_ctx: TickContext, fill: Fill): void {
  console.log(`Bought ${fill.qty} at ${fill.px} cents`);
}
