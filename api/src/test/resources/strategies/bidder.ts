// Keeps one bid resting under the market.
let marketId = "";

export function onInit(): void {
  ops.declareManifest({ feeds: ["book"] });
}

export function onMarketsReady(markets: Market[]): void {
  marketId = markets[0].marketId;
}

export function onTick(ctx: TickContext): void {
  if (ctx.openOrders.length > 0) return;
  ops.submitIntent({ kind: "order", marketId, outcome: "YES", side: "buy", qty: 100, limitPx: 10, tif: "GTC" });
}
