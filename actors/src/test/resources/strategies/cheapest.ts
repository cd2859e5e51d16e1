// Buys the cheapest bracket once, and tells a web service.
let markets: Market[] = [];
let bought = false;

export function onInit(): void {
  ops.declareManifest({ feeds: ["book"], permissions: { net: ["127.0.0.1"] } });
}

export function onMarketsReady(all: Market[]): void {
  markets = all;
}

export async function onTick(): Promise<void> {
  const [bracket] = [...markets.keys()].filter((i) => books.ask(i) < 50).sort((a, b) => books.ask(a) - books.ask(b));
  if (bought || bracket === undefined) return;
  const { marketId } = markets[bracket];
  const limitPx = books.ask(bracket);
  ops.submitIntent({ kind: "order", marketId, outcome: "YES", side: "buy", qty: 10, limitPx, tif: "FAK" });
  await fetch("http://127.0.0.1/bought");
  bought = true;
}

export const checkpoint = () => bought;

export function restore(saved: boolean): void {
  bought = saved;
}
