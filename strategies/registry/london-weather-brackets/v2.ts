// v1 with what a careful trader adds: it checks the spread and the depth before it buys, sells when the market pays
// more than a share is worth, and remembers across a restart what the ledger cannot tell it.
// Nothing here is particular to London. It is an example to copy, and is not known to make money.

import { disagreementCelsius } from "#lib/ensemble.js";
import { kellyStake, sharesFor } from "#lib/kelly.js";
import {
  best,
  blendWithMarket,
  depth,
  hasOpenOrder,
  holding,
  MIN_BUY_USD,
  meetsMinimum,
  type Quote,
  takerFeeCents,
  underpriced,
} from "#lib/quotes.js";

export const strategyMeta = {
  name: "Weather brackets",
  description: "Trades brackets against the forecast, with depth checks and exits.",
  recovery: { mode: "checkpoint" },
  configFields: {
    common: {
      minEdgeCents: { label: "Least edge after fees (cents)", type: "number", default: 4, min: 0 },
      exitEdgeCents: { label: "Sell when overpaid by (cents)", type: "number", default: 2, min: 0 },
      forecastWeight: { label: "Trust in the forecast over the price", type: "number", default: 0.5, min: 0, max: 1 },
      kellyMultiplier: { label: "Part of the Kelly stake", type: "number", default: 0.25, min: 0, max: 1 },
      maxStakeUsd: { label: "Most at stake in a bracket ($)", type: "number", default: 25, min: 1 },
      maxSpreadCents: { label: "Widest spread to cross (cents)", type: "number", default: 10, min: 0 },
      slippageCents: { label: "How far past the best price (cents)", type: "number", default: 1, min: 0 },
      maxDepthShare: { label: "Part of the depth to take", type: "number", default: 0.5, min: 0, max: 1 },
      maxDisagreement: { label: "Most that models may differ (°C)", type: "number", default: 4, min: 0 },
      cooldownMinutes: { label: "Wait between buys of a bracket (minutes)", type: "number", default: 10, min: 0 },
    },
  },
} satisfies StrategyMeta;

/** Isobar fills in the defaults and checks the limits above, so every field is there. */
type Config = Record<keyof typeof strategyMeta.configFields.common, number>;

/** What a checkpoint holds, so it is plain JSON. Positions and open orders are not here: Isobar keeps those. */
interface Memory {
  weather: Weather | null;
  disagreement: number;
  lastOrderAt: Record<string, number>;
  fills: number;
}

let config: Config;
let markets: Market[] = [];
let measure: "high" | "low" | "none" = "high";
let memory: Memory = { weather: null, disagreement: 0, lastOrderAt: {}, fills: 0 };

export function onInit(given: Config): StrategyParams {
  config = given;
  ops.declareManifest({ feeds: ["book", "weather"] });
  return { ensembleBimodalityPenalty: 0.3 };
}

export function onMarketsReady(ready: Market[]): void {
  markets = ready;
}

export function onTick(ctx: TickContext): void {
  measure = ctx.event.temperature?.measure ?? "none";
  if (ctx.weather) {
    memory.weather = ctx.weather;
    memory.disagreement = disagreementCelsius(ctx.weather);
  }
  const { weather } = memory;
  // Once the day is over, the market knows the result and a forecast does not.
  if (!weather || ctx.now >= weather.dayEndsAt) return;

  if (ctx.bracket !== undefined) {
    trade(ctx, markets[ctx.bracket], weather, ctx.availableCash);
    return;
  }
  let cashUsd = ctx.availableCash;
  for (const market of markets) cashUsd -= trade(ctx, market, weather, cashUsd);
}

/** Returns the dollars that it committed. */
function trade(ctx: TickContext, market: Market, weather: Weather, cashUsd: number): number {
  const yes = blendWithMarket(market, weather.probabilities[market.index], config.forecastWeight);
  const cheap = underpriced(market, yes, Math.min(config.minEdgeCents, config.exitEdgeCents));
  if (!cheap || hasOpenOrder(ctx, market)) return 0;
  const probability = cheap === "YES" ? yes : 1 - yes;
  if (exit(ctx, market, cheap === "YES" ? "NO" : "YES", 1 - probability)) return 0;
  return mayEnter(ctx, market) ? enter(ctx, market, cheap, probability, cashUsd) : 0;
}

/** Sells when a bid is worth more than holding. What the shares cost has no bearing on that. */
function exit(ctx: TickContext, market: Market, outcome: Outcome, probability: number): boolean {
  const held = holding(ctx, market, outcome).qty;
  if (held === 0) return false;
  const bid = best(market, outcome, "sell");
  const qty = Math.min(held, bid.qty);
  const overpaidCents = bid.px - takerFeeCents(market, bid.px) - probability * 100;
  if (!(qty > 0 && qty >= market.minSize && overpaidCents >= config.exitEdgeCents)) return false;
  place(ctx, market, outcome, "sell", { px: bid.px, qty }, `overpaid by ${overpaidCents.toFixed(1)} cents`);
  return true;
}

function mayEnter(ctx: TickContext, { marketId, index }: Market): boolean {
  const sinceOrderMs = ctx.now - (memory.lastOrderAt[marketId] ?? 0);
  return (
    sinceOrderMs >= config.cooldownMinutes * 60_000 &&
    books.ask(index) - books.bid(index) <= config.maxSpreadCents &&
    memory.disagreement <= config.maxDisagreement
  );
}

/** Returns the dollars that it committed. */
function enter(ctx: TickContext, market: Market, outcome: Outcome, probability: number, cashUsd: number): number {
  const held = holding(ctx, market, outcome);
  const heldUsd = (held.qty * held.px) / 100;
  // Most ticks find the stake already placed, so that is asked before the levels are read.
  if (stakeAt(ctx, probability, best(market, outcome, "buy").px) - heldUsd < MIN_BUY_USD) return 0;

  const offer = depth(market, outcome, "buy", config.slippageCents);
  const costCents = offer.px + takerFeeCents(market, offer.px);
  const edgeCents = probability * 100 - costCents;
  if (!(edgeCents >= config.minEdgeCents)) return 0;

  const wanted = sharesFor(Math.min(cashUsd, stakeAt(ctx, probability, costCents) - heldUsd), costCents);
  const order = { px: offer.px, qty: Math.min(wanted, Math.floor(offer.qty * config.maxDepthShare)) };
  if (!meetsMinimum(market, order)) return 0;
  place(ctx, market, outcome, "buy", order, `edge of ${edgeCents.toFixed(1)} cents`);
  return (order.qty * costCents) / 100;
}

function stakeAt(ctx: TickContext, probability: number, costCents: number): number {
  if (!(probability * 100 - costCents >= config.minEdgeCents)) return 0;
  const { kellyMultiplier: multiplier, maxStakeUsd } = config;
  return kellyStake({ probability, costCents, bankrollUsd: ctx.equity, multiplier, maxStakeUsd });
}

function place(ctx: TickContext, market: Market, outcome: Outcome, side: OrderSide, { px, qty }: Quote, why: string) {
  const { marketId, label } = market;
  memory.lastOrderAt[marketId] = ctx.now;
  ops.submitIntent({
    kind: "order",
    marketId,
    outcome,
    side,
    qty,
    limitPx: px,
    tif: "FAK",
    reason: `${label}: ${why}`,
  });
}

export function onFill(): void {
  memory.fills++;
}

export function onOrderUpdate(_ctx: TickContext, { status, reason, statusReason }: Order): void {
  if (status === "denied" || status === "rejected") ops.log("warn", `${reason} was ${status}: ${statusReason}`);
}

export function checkpoint(): Memory {
  return memory;
}

export function restore(saved: Memory): void {
  memory = saved;
}

export function getState() {
  const { weather, fills } = memory;
  if (measure === "none") return { phase: "Idle: not a temperature event", indicators: [] };
  if (!weather) return { phase: "Waiting for a forecast", indicators: [] };
  const degrees = (value: number | null) => (value === null ? "none" : `${value.toFixed(1)} °${weather.unit}`);
  return {
    phase: memory.disagreement <= config.maxDisagreement ? "Trading" : "Models disagree",
    indicators: [
      { label: "Forecast", value: degrees(weather.mean) },
      measure === "low"
        ? { label: "Lowest so far", value: degrees(weather.observedMin) }
        : { label: "Highest so far", value: degrees(weather.observedMax) },
      { label: "Fills", value: String(fills) },
    ],
  };
}
