// Buys ten shares once, and tells a web service of the order or of the fill before it notes either.
interface Config {
  url: string;
  awaitsIn: "onTick" | "onFill";
  reason?: string;
}

let config: Config;
let marketId = "";
let own = { bought: false, heard: [] as string[] };

export function onInit(given: Config): void {
  config = given;
  ops.declareManifest({ feeds: ["book"], permissions: { net: [new URL(config.url).host] } });
}

export function onMarketsReady(markets: Market[]): void {
  marketId = markets[0].marketId;
}

export async function onTick(): Promise<void> {
  if (own.bought || !(books.ask(0) > 0)) return;
  const { reason } = config;
  ops.submitIntent({ kind: "order", marketId, outcome: "YES", side: "buy", qty: 10, limitPx: 42, tif: "FAK", reason });
  if (config.awaitsIn === "onTick") await fetch(config.url);
  own.bought = true;
}

export async function onFill(_ctx: TickContext, fill: Fill): Promise<void> {
  if (config.awaitsIn === "onFill") await fetch(config.url);
  own.heard.push(fill.fillId);
}

export const getState = () => own;
export const checkpoint = () => own;

export function restore(state: typeof own): void {
  own = state;
}
