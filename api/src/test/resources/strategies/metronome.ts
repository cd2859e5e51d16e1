// Buys five shares of the first bracket on each of its ticks, numbering its orders, and logs its shutdown.
let placed = 0;
let fills = 0;
let marketId = "";
let qty = 5;

export function onInit(config: { qty?: number; failToStart?: boolean }): void {
  if (config.failToStart) throw new Error("cannot start");
  qty = config.qty ?? qty;
  ops.declareManifest({ feeds: ["book"] });
}

export function onMarketsReady(markets: Market[]): void {
  marketId = markets[0].marketId;
}

export function onTick(ctx: TickContext): void {
  if (ctx.bracket !== 0 || !(books.ask(0) > 0) || ctx.openOrders.length > 0) return;
  const reason = `${++placed}`;
  ops.submitIntent({ kind: "order", marketId, outcome: "YES", side: "buy", qty, limitPx: 50, tif: "FAK", reason });
}

export function onFill(): void {
  fills++;
}

export function onShutdown(): void {
  ops.log("info", "shut down");
}

export const getState = () => ({ placed, fills });
export const checkpoint = getState;

export function restore(state: { placed: number; fills: number }): void {
  ({ placed, fills } = state);
}
