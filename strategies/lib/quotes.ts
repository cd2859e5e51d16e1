// Reads `books` and the positions from the side of one outcome. NO trades against the mirror of the YES book.

export const OUTCOMES: readonly Outcome[] = ["YES", "NO"];

/** The venue rejects a buy that would trade at once and is worth less than this. */
const MIN_BUY_USD = 1;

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

/** The market's own estimate that an outcome pays. An empty side counts as 0 or 100 cents; an empty book gives NaN. */
export function impliedProbability({ index }: Market, outcome: Outcome): number {
  if (books.bidQty(index) === 0 && books.askQty(index) === 0) return Number.NaN;
  const yes = ((books.bid(index) || 0) + (books.ask(index) || 100)) / 200;
  return outcome === "YES" ? yes : 1 - yes;
}

/** What a taker pays on top of the price for one share, in cents. */
export function takerFeeCents({ feeRate, feeExponent }: Market, px: number): number {
  return 100 * feeRate * ((px / 100) * (1 - px / 100)) ** feeExponent;
}

/** Whether a buy is large enough for the venue. */
export function meetsMinimum(market: Market, { px, qty }: Quote): boolean {
  return qty >= market.minSize && (qty * px) / 100 >= MIN_BUY_USD;
}

/** The shares held of an outcome, and their average price. */
export function holding(ctx: TickContext, { marketId }: Market, outcome: Outcome): Quote {
  const position = ctx.positions.find((held) => held.marketId === marketId);
  if (!position) return { px: 0, qty: 0 };
  return outcome === "YES" ? { px: position.avgYesPx, qty: position.yes } : { px: position.avgNoPx, qty: position.no };
}

/** Orders take time to arrive. Until one has, the position does not show it, and a strategy would place it again. */
export function hasOpenOrder(ctx: TickContext, { marketId }: Market): boolean {
  return ctx.openOrders.some((order) => order.marketId === marketId);
}
