// Its orders depend on everything that a replay must get right: each tick it saw, the clock, chance and a timer.
let seen = 0;
let ticksInThisLife = 0;
let marketId = "";

export function onInit(): void {
  ops.declareManifest({ feeds: ["book", "weather"] });
  setInterval(() => seen++, 70);
}

export function onMarketsReady(markets: Market[]): void {
  marketId = markets[0].marketId;
}

export function onTick(ctx: TickContext): void {
  seen += ctx.weather ? ctx.weather.mean : books.bidDepthUsd(ctx.bracket ?? 0) + 1;
  if (++ticksInThisLife === 60) throw new Error("a crash to replay");
  if (ticksInThisLife < 13 || ctx.openOrders.length > 0) return;
  const qty = 5 + Math.floor(10 * Math.random());
  const reason = `${seen} at ${Date.now()}`;
  ops.submitIntent({ kind: "order", marketId, outcome: "YES", side: "buy", qty, limitPx: 99, tif: "FAK", reason });
}

export const checkpoint = () => seen;

export function restore(state: number): void {
  seen = state;
}
