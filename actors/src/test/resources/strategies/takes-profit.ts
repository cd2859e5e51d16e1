// Goes by the account: buys under 50, and sells what it holds at 60. It tells a web service of each sale.
let markets: Market[] = [];

export function onInit(): void {
  ops.declareManifest({ feeds: ["book"], permissions: { net: ["127.0.0.1"] } });
}

export function onMarketsReady(all: Market[]): void {
  markets = all;
}

export async function onTick({ bracket = 0, positions, openOrders }: TickContext): Promise<void> {
  const { marketId } = markets[bracket];
  if (openOrders.some((order) => order.marketId === marketId)) return;
  const holds = positions.some((position) => position.marketId === marketId && position.yes > 0);
  const order = { kind: "order", marketId, outcome: "YES", qty: 10, tif: "FAK" } as const;
  if (!holds && books.ask(bracket) < 50) {
    ops.submitIntent({ ...order, side: "buy", limitPx: books.ask(bracket) });
  } else if (holds && books.bid(bracket) >= 60) {
    ops.submitIntent({ ...order, side: "sell", limitPx: books.bid(bracket) });
    await fetch("http://127.0.0.1/sold");
  }
}
