// Keeps no checkpoint: its list of asks is rebuilt from the last ten minutes. It tries to buy on every tick.
const asks: string[] = [];
let marketId = "";

export const strategyMeta = { recovery: { mode: "backfill", lookback: 10, granularity: "M1" } };

export function onInit(): void {
  ops.declareManifest({ feeds: ["book"] });
}

export function onMarketsReady(markets: Market[]): void {
  marketId = markets[1].marketId;
}

export function onTick(ctx: TickContext): void {
  asks.push(`${books.ask(1)} at minute ${new Date(ctx.now).getUTCMinutes()}${ctx.backfilling ? " again" : ""}`);
  ops.submitIntent({ kind: "order", marketId, outcome: "YES", side: "buy", qty: 5, limitPx: 99, tif: "FAK" });
}

export const getState = () => asks;
