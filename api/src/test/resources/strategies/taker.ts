// Takes the offer once, and then leaves a bid resting.
let marketId = "";

export function onInit(): void {
  ops.declareManifest({ feeds: ["book"] });
}

export function onMarketsReady(markets: Market[]): void {
  marketId = markets[0].marketId;
}

export function onTick(ctx: TickContext): void {
  if (ctx.openOrders.length > 0 || !(books.ask(0) > 0)) return;
  const tif = ctx.positions.length === 0 ? "FAK" : "GTC";
  ops.submitIntent({
    kind: "order",
    marketId,
    outcome: "YES",
    side: "buy",
    qty: 10,
    limitPx: tif === "FAK" ? 42 : 10,
    tif,
  });
}

export function onFill(_ctx: TickContext, fill: Fill): void {
  ops.log("info", `${fill.fillId} reverses ${fill.reverses ?? "nothing"}`);
}
