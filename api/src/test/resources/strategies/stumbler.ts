// Buys the likeliest bracket once. The first tick after its fill throws, in the life that placed the order only.
let markets: Market[] = [];
let ordered = false;
let filledInThisLife = false;

export function onInit(): void {
  ops.declareManifest({ feeds: ["book", "weather"] });
}

export function onMarketsReady(all: Market[]): void {
  markets = [...all];
}

export function onTick(ctx: TickContext): void {
  if (filledInThisLife) throw new Error("stumbled");
  if (ordered || !ctx.weather) return;
  const i = ctx.weather.probabilities.indexOf(Math.max(...ctx.weather.probabilities));
  if (!(books.ask(i) > 0)) return;
  ordered = true;
  ops.submitIntent({
    kind: "order",
    marketId: markets[i].marketId,
    outcome: "YES",
    side: "buy",
    qty: 50,
    limitPx: 99,
    tif: "FOK",
  });
}

export function onFill(): void {
  filledInThisLife = true;
}

export const checkpoint = () => ({ ordered });

export function restore(state: { ordered: boolean }): void {
  ordered = state.ordered;
}
