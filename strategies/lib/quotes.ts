// Reads `books` and the positions from the side of one outcome. NO trades against the mirror of the YES book.

export const OUTCOMES: readonly Outcome[] = ["YES", "NO"];

/** The venue rejects a buy that would trade at once and is worth less than this. */
export const MIN_BUY_USD = 1;

export interface Quote {
  /** NaN if there is none. Every comparison with NaN is false, so write conditions that must hold to trade. */
  px: number;
  qty: number;
}

/** Rounded, because 100 − 99.9 is not 0.1 in binary. */
const mirror = (px: number) => Math.round((100 - px) * 1e4) / 1e4;

/** The best price at which an outcome can be bought, or sold, right now. */
export function best({ index }: Market, outcome: Outcome, side: OrderSide): Quote {
  const takesAsks = (outcome === "YES") === (side === "buy");
  const px = takesAsks ? books.ask(index) : books.bid(index);
  return { px: outcome === "YES" ? px : mirror(px), qty: takesAsks ? books.askQty(index) : books.bidQty(index) };
}

/** All that can be traded within `slippageCents` of the best price, with the limit that reaches it. */
export function depth({ index }: Market, outcome: Outcome, side: OrderSide, slippageCents: number): Quote {
  const levels = books.levels(index, (outcome === "YES") === (side === "buy") ? "ask" : "bid");
  const near = levels.filter(([px]) => Math.abs(px - (levels[0]?.[0] ?? px)) <= slippageCents + 1e-9);
  const px = near.at(-1)?.[0] ?? Number.NaN;
  return { px: outcome === "YES" ? px : mirror(px), qty: near.reduce((sum, [, qty]) => sum + qty, 0) };
}

/**
 * The chance of YES, blended from a forecast and the market's own price. The price reflects what the forecast lacks,
 * such as the weather so far. An empty side counts as 0 or 100 cents.
 */
export function blendWithMarket({ index }: Market, forecast: number, forecastWeight: number): number {
  const mid = ((books.bid(index) || 0) + (books.ask(index) || 100)) / 200;
  return forecastWeight * forecast + (1 - forecastWeight) * mid;
}

/** The outcome that can be bought at least `edgeCents` below its fair price, before fees, if there is one. */
export function underpriced({ index }: Market, yesProbability: number, edgeCents: number): Outcome | undefined {
  if (yesProbability * 100 - books.ask(index) >= edgeCents) return "YES";
  return books.bid(index) - yesProbability * 100 >= edgeCents ? "NO" : undefined;
}

/** What a taker pays on top of the price for one share, in cents. */
export function takerFeeCents({ feeRate, feeExponent }: Market, px: number): number {
  return 100 * feeRate * ((px / 100) * (1 - px / 100)) ** feeExponent;
}

/** Whether a buy is large enough for the venue. */
export function meetsMinimum(market: Market, { px, qty }: Quote): boolean {
  return qty >= market.minSize && (qty * px) / 100 >= MIN_BUY_USD;
}

/**
 * The limit for a buy at `px`, raised if need be until the order is worth the venue's minimum. It still fills at the
 * best price, and can cost no more than that minimum if the price moves.
 */
export function acceptableLimit({ tickSize }: Market, { px, qty }: Quote): number {
  return Math.max(px, Math.ceil((100 * MIN_BUY_USD) / qty / tickSize) * tickSize);
}

/** The shares held of an outcome, and their average price. */
export function holding(ctx: TickContext, { marketId }: Market, outcome: Outcome): Quote {
  const held = ctx.positions.find((position) => position.marketId === marketId);
  if (!held) return { px: 0, qty: 0 };
  return outcome === "YES" ? { px: held.avgYesPx, qty: held.yes } : { px: held.avgNoPx, qty: held.no };
}

/** Orders take time to arrive. Until one has, the position does not show it, and a strategy would place it again. */
export function hasOpenOrder(ctx: TickContext, { marketId }: Market): boolean {
  return ctx.openOrders.some((order) => order.marketId === marketId);
}
