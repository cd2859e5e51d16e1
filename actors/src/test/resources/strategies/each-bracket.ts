// Buys each cheap bracket once, and tells a web service. With `asksFirst`, the service says whether to bid or to withdraw.
let config: { asksFirst?: boolean };
let markets: Market[] = [];
let bought: Record<string, boolean> = {};

export function onInit(given: typeof config): void {
  config = given;
  ops.declareManifest({ feeds: ["book"], permissions: { net: ["127.0.0.1"] } });
}

export function onMarketsReady(all: Market[]): void {
  markets = all;
}

export async function onTick({ bracket = 0 }: TickContext): Promise<void> {
  const { marketId } = markets[bracket];
  if (bought[marketId] || !(books.ask(bracket) < 50)) return;
  if (config.asksFirst && !(await fetch("http://127.0.0.1/signal")).ok) {
    ops.submitIntent({ kind: "cancel" });
    return;
  }
  const limitPx = config.asksFirst ? books.bid(bracket) : books.ask(bracket);
  ops.submitIntent({ kind: "order", marketId, outcome: "YES", side: "buy", qty: 10, limitPx, tif: "GTC" });
  await fetch("http://127.0.0.1/bought");
  bought[marketId] = true;
}

export const getState = () => bought;
export const checkpoint = () => bought;

export function restore(saved: typeof bought): void {
  bought = saved;
}
