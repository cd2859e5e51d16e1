// For the soak: it buys and sells now and then, logs, and throws on about one tick in five hundred.
let markets: Market[] = [];
let ticks = 0;

export function onInit(): void {
  ops.declareManifest({ feeds: ["book", "weather"] });
}

export function onMarketsReady(ready: Market[]): void {
  markets = ready;
}

export function onTick(ctx: TickContext): void {
  if (ctx.now % 499 === 0) throw new Error("flaky");
  if (++ticks % 300 !== 0 || ctx.openOrders.length > 0) return;
  const selling = ctx.positions.length > 0;
  const order = { kind: "order", marketId: markets[0].marketId, outcome: "YES", qty: 5, tif: "FAK" } as const;
  ops.submitIntent({ ...order, side: selling ? "sell" : "buy", limitPx: selling ? 1 : 99 });
  ops.log("info", `traded at tick ${ticks}`);
}

export const checkpoint = () => ticks;

export function restore(state: number): void {
  ticks = state;
}
