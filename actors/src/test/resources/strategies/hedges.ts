// Buys YES of the first bracket once, by `localStorage`. For each fill it asks a web service, and buys ten of the second.
let config: { inTick?: boolean; looksFirst?: boolean; qty?: number };
const order = { kind: "order", outcome: "YES", side: "buy", tif: "GTC" } as const;

export function onInit(given: typeof config): void {
  config = given;
  ops.declareManifest({ feeds: ["book"], permissions: { net: ["127.0.0.1"] } });
}

async function hedge(qty: number): Promise<void> {
  if (config.looksFirst && !(books.ask(1) < 50)) return;
  await fetch("http://127.0.0.1/before");
  if (books.ask(1) < 50) ops.submitIntent({ ...order, marketId: "m1", qty, limitPx: books.ask(1) });
  await fetch("http://127.0.0.1/after");
}

export async function onTick({ bracket }: TickContext): Promise<void> {
  if (bracket !== 0 || localStorage.getItem("bought")) return;
  localStorage.setItem("bought", "yes");
  ops.submitIntent({ ...order, marketId: "m0", qty: config.qty ?? 10, limitPx: books.ask(0) });
  if (config.inTick) await hedge(10);
}

export async function onFill(_: TickContext, fill: Fill): Promise<void> {
  if (!config.inTick && fill.marketId === "m0") await hedge(10);
}
