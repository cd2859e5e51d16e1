// Buys ten YES of each bracket, once, when its ask is at or under the limit. An ask of 13 makes it throw.
let bought: number[] = [];
let markets: Market[] = [];
let fills = 0;

export function onInit(): void {
  ops.declareManifest({ feeds: ["book"] });
}

export function onMarketsReady(all: Market[]): void {
  markets = [...all];
}

export function onTick(ctx: TickContext): void {
  const i = ctx.bracket ?? -1;
  if (books.ask(i) === 13) throw new Error("unlucky price");
  if (Number.isNaN(books.ask(i))) ops.log("info", `no price for ${markets[i].label}`);
  if (books.ask(i) <= 30 && !bought.includes(i)) {
    bought.push(i);
    const order = { kind: "order", marketId: markets[i].marketId, outcome: "YES", side: "buy", qty: 10 } as const;
    ops.submitIntent({ ...order, limitPx: 30, tif: "FAK" });
    ops.submitIntent({ ...order, limitPx: 5, tif: "GTC" });
  }
}

export function onFill(): void {
  fills++;
}

export function onShutdown(): void {
  ops.log("info", `done after ${fills} fills`);
}

export const getState = () => ({ bought, fills });
export const checkpoint = getState;

export function restore(state: { bought: number[]; fills: number }): void {
  ({ bought, fills } = state);
}
