// Buys one cheap bracket once, and tells a web service. The config says when it notes that it has bought.
interface Config {
  notes?: "before" | "after";
  /** From an async timer, and not from the tick. */
  timer?: boolean;
  onWeather?: boolean;
  /** Cancels everything first, and then bids below the market. */
  bids?: boolean;
}

let config: Config;
let markets: Market[] = [];
let own = { bought: false, orderId: "", updates: [] as string[] };

export function onInit(given: Config): void {
  config = given;
  ops.declareManifest({ feeds: ["book", "weather"], permissions: { net: ["127.0.0.1"] } });
  if (config.timer) setInterval(() => buy(0), 1000);
}

export function onMarketsReady(all: Market[]): void {
  markets = all;
}

export async function onTick(ctx: TickContext): Promise<void> {
  if (config.onWeather ? ctx.weather : !config.timer) await buy(ctx.bracket ?? 0);
}

async function buy(i: number): Promise<void> {
  if (own.bought || !(books.ask(i) < 50)) return;
  own.bought = config.notes === "before";
  if (config.bids) ops.submitIntent({ kind: "cancel" });
  const { marketId } = markets[i];
  const limitPx = config.bids ? books.bid(i) : books.ask(i);
  own.orderId = ops.submitIntent({
    kind: "order",
    marketId,
    outcome: "YES",
    side: "buy",
    qty: 10,
    limitPx,
    tif: "GTC",
  });
  await fetch("http://127.0.0.1/bought");
  own.bought = true;
}

export function onOrderUpdate(_ctx: TickContext, order: Order): void {
  own.updates.push(`${order.orderId} ${order.status}`);
}

export const getState = () => own;
export const checkpoint = () => own;

export function restore(state: typeof own): void {
  own = state;
}
