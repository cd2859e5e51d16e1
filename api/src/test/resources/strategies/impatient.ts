// Gives up on a web service twelve times in one tick, in both usual ways, and then buys with an id as its reason.
let url = "";
let marketId = "";
const errors: string[] = [];

export function onInit(config: { url: string }): void {
  url = config.url;
  ops.declareManifest({ feeds: ["book"], permissions: { net: [new URL(url).host] } });
}

export function onMarketsReady(markets: Market[]): void {
  marketId = markets[0].marketId;
}

function byTimer(ms: number): AbortSignal {
  const controller = new AbortController();
  setTimeout(() => controller.abort(), ms);
  return controller.signal;
}

export async function onTick(): Promise<void> {
  if (errors.length > 0 || !(books.ask(0) > 0)) return;
  for (let i = 0; i < 12; i++) {
    const signal = i % 2 === 0 ? AbortSignal.timeout(150) : byTimer(150);
    await fetch(new Request(url, { signal })).catch((error) => errors.push(error.name));
  }
  const reason = crypto.randomUUID();
  ops.submitIntent({ kind: "order", marketId, outcome: "YES", side: "buy", qty: 10, limitPx: 42, tif: "FAK", reason });
}

export const getState = () => ({ errors });
