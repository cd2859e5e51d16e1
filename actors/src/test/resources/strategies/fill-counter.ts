// Buys until onFill tells it that it holds ten shares. The config makes onFill slow or faulty, or the start-up meddle.
interface Config {
  onFill?: "awaits" | "throws" | "hedges";
  startUp?: "meddles and throws";
  sellsAtTheEnd?: boolean;
}

let config: Config;
let marketId = "";
let own = { ordered: false, held: 0, heard: [] as string[] };

const order = (side: OrderSide, outcome: Outcome, limitPx: number) =>
  ops.submitIntent({ kind: "order", marketId, outcome, side, qty: 10, limitPx, tif: "GTC" });

export function onInit(given: Config): void {
  config = given;
  ops.declareManifest({ feeds: ["book"], permissions: { net: ["127.0.0.1"] } });
}

export function onMarketsReady(markets: Market[]): void {
  marketId = markets[0].marketId;
  if (!config.startUp) return;
  ops.submitIntent({ kind: "cancel" });
  order("buy", "YES", 1);
}

export function onTick(ctx: TickContext): void {
  if (own.held === 0 && ctx.openOrders.length === 0) order("buy", "YES", 42);
}

export async function onFill(_ctx: TickContext, fill: Fill): Promise<void> {
  if (config.onFill === "throws") throw new Error("a bug in onFill");
  own.heard.push(fill.fillId);
  if (config.onFill === "hedges" && fill.outcome === "YES") order("buy", "NO", 100 - books.bid(0));
  if (config.onFill) await fetch("http://127.0.0.1/filled");
  own.held += fill.qty;
}

export function onShutdown(): void {
  if (!config.sellsAtTheEnd) return;
  order("sell", "YES", 1);
  order("buy", "YES", 99);
}

export const getState = () => own;
export const checkpoint = () => own;

export function restore(state: typeof own): void {
  if (config.startUp) throw new Error("cannot restore");
  own = state;
}
