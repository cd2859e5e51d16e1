// Follows every feed, fetches, is backfilled, and submits the intents of its config once. Its tape has a bit of everything.
export const strategyMeta = { recovery: { mode: "backfill", lookback: 5, granularity: "M1" } };

interface Config {
  url?: string;
  intents: object[];
}

let config: Config;
let marketId = "";

export async function onInit(given: Config): Promise<StrategyParams> {
  config = given;
  const net = given.url ? [new URL(given.url).host] : [];
  ops.declareManifest({ feeds: ["book", "weather"], permissions: { net } });
  if (given.url) await fetch(given.url).catch(() => {});
  return { stationBias: true };
}

export function onMarketsReady(markets: Market[]): void {
  marketId = markets[0].marketId;
}

export function onTick(ctx: TickContext): void {
  if (ctx.backfilling || !(books.ask(0) > 0) || localStorage.getItem("done")) return;
  localStorage.setItem("done", "yes");
  for (const intent of config.intents) ops.submitIntent({ ...intent, marketId } as Intent);
}
