// Buys once from an async timer, and tells a web service. Each tick asks another service.
let marketId = "";
let bought = false;

export function onInit(): void {
  ops.declareManifest({ feeds: ["book"], permissions: { net: ["127.0.0.1"] } });
  setInterval(async () => {
    if (bought || !(books.ask(0) < 50)) return;
    ops.submitIntent({
      kind: "order",
      marketId,
      outcome: "YES",
      side: "buy",
      qty: 10,
      limitPx: books.ask(0),
      tif: "GTC",
    });
    await fetch("http://127.0.0.1/bought");
    bought = true;
  }, 5000);
}

export function onMarketsReady(markets: Market[]): void {
  marketId = markets[0].marketId;
}

export async function onTick(): Promise<void> {
  await fetch("http://127.0.0.1/forecast");
}

export const checkpoint = () => bought;

export function restore(saved: boolean): void {
  bought = saved;
}
