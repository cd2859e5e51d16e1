// Trades on every tick and keeps its own books, to be held against the ledger. Now and then it throws half-way.
let own = { placed: 0, fills: 0, cashMicros: 1000e6 };
let markets: Market[] = [];

export function onInit(): void {
  ops.declareManifest({ feeds: ["book"] });
}

export function onMarketsReady(all: Market[]): void {
  markets = [...all];
}

export function onTick(ctx: TickContext): void {
  const i = ctx.bracket ?? 0;
  const side = own.placed % 3 === 2 ? "sell" : "buy";
  const limitPx = 40 + (own.placed % 7);
  const tif = own.placed % 2 === 0 ? "GTC" : "FAK";
  const reason = `${++own.placed}`;
  if (ctx.openOrders.length > 4) ops.submitIntent({ kind: "cancel", orderId: ctx.openOrders[0].orderId });
  ops.submitIntent({
    kind: "order",
    marketId: markets[i].marketId,
    outcome: "YES",
    side,
    qty: 5,
    limitPx,
    tif,
    reason,
  });
  if (ctx.now % 11 === 0) throw new Error("crash in onTick");
}

export function onFill(ctx: TickContext, fill: Fill): void {
  own.fills++;
  own.cashMicros += Math.round((fill.side === "buy" ? -1 : 1) * fill.qty * fill.px * 1e4) - Math.round(fill.fee * 1e6);
  if (ctx.now % 13 === 0) throw new Error("crash in onFill");
}

export const checkpoint = () => own;

export function restore(state: typeof own): void {
  own = state;
}
