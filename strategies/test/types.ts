// What a scenario takes and gives. Prices of markets are in cents, money in the account's currency, times in epoch ms.

import type { ExitKind, Granularity, Instrument, Side } from "#core/types.js";
import type { ScenarioEvent } from "./scenario.js";

export interface ScenarioOptions {
  /** Default: 1000. */
  cash?: number;
  /** Laid over the strategy's defaults. */
  config?: object;
  limits?: ScenarioLimits;
  /** Default: ideal. With any other, an order needs `timePasses` to arrive. */
  preset?: "ideal" | "realistic" | "worst-case";
  /** The labels of the one event's markets. Default: "19°C or below", "20°C", "21°C or higher". */
  brackets?: readonly string[];
  /** In place of London's high. Only a portfolio strategy may be given none, or more than one. */
  events?: readonly EventLike[];
  /** Default: 0. */
  feeRate?: number;
  /** FX: the account's. Default: USD. */
  currency?: string;
  /** FX: the spread that `candle` puts around its mid prices. Default: 1. */
  spreadPips?: number;
  /** FX: the last candles before the start, oldest first, for `getCandles`. A number is a candle that did not move. */
  pastCandles?: readonly {
    instrument: Instrument;
    granularity: Granularity;
    candles: readonly (number | ScenarioCandle)[];
  }[];
}

export interface ScenarioLimits {
  maxOrderUsd?: number;
  maxExposureUsd?: number;
  maxLossUsd?: number;
  maxOpenOrders?: number;
  maxOrdersPerMinute?: number;
  maxEventExposureUsd?: number;
  maxDailyLossUsd?: number;
}

export interface EventFields {
  slug: string;
  /** Default: "london". Null makes it an event without weather. */
  city?: string | null;
  /** Default: "2026-06-01". */
  date?: string | Date;
  low?: boolean;
  markets?: readonly string[];
  exclusive?: boolean;
}

/** A slug alone is a temperature event with the defaults. */
export type EventLike = ScenarioEvent | EventFields | string;

/** Milliseconds, or a text such as "5m", "1h30m" or "PT5M". */
export type Duration = number | string;

export type Level = readonly [cents: number, shares: number];

/** A line of a recording, without its time. */
export type FeedEvent =
  | { type: "book"; marketId: string; bids: readonly Level[]; asks: readonly Level[] }
  | { type: "level"; marketId: string; side: "bid" | "ask"; price: number; size: number }
  | { type: "trade"; marketId: string; side: Side; price: number; size: number }
  | { type: "mark"; marketId: string; price: number }
  | { type: "tickSize"; marketId: string; tickSize: number }
  | { type: "stale"; marketId?: string }
  | { type: "forecast"; model: string; max: number | readonly number[] }
  | { type: "forecast"; model: string; min: number | readonly number[] }
  | { type: "observation"; temperature: number; observedAt?: number }
  | { type: "resolved"; marketId: string; payout: number };

export interface ScenarioPrice {
  instrument: Instrument;
  bid: number;
  ask: number;
}

/** Mid prices. */
export interface ScenarioCandle {
  open: number;
  high: number;
  low: number;
  close: number;
}

export type SessionStatus = "starting" | "running" | "recovering" | "paused" | "stopped" | "settled" | "failed";

export interface AccountView {
  cash: number;
  equity: number;
  /** The equity less the cash at the start. */
  pnl: number;
  currency: string;
}

// biome-ignore lint/suspicious/noExplicitAny: a strategy's state has whatever shape the strategy gives it.
export type AnyState = any;

export interface SessionView<State = AnyState> extends AccountView {
  id: string;
  user: string;
  strategy: string;
  mode: "paper";
  event: string | null;
  status: SessionStatus;
  /** Why it last crashed, paused itself or failed, until it runs well again. */
  error: string | null;
  restarts: number;
  initialCash: number;
  positions: PositionRow[];
  openOrders: OrderRow[];
  /** What `getState()` last returned. */
  state: State;
  config: Record<string, unknown>;
  limits: Record<keyof ScenarioLimits, number | null>;
  feeds: string[];
  instruments: Instrument[];
  signalsWaiting: number;
  /** Not in FX. */
  openEvents?: number;
  exposure?: number;
  createdAt: number;
  updatedAt: number;
}

/** A market's has the first group of fields, and a currency pair's the second. */
export interface PositionRow {
  event?: string;
  marketId?: string;
  index?: number;
  yes?: number;
  no?: number;
  avgYesPx?: number;
  avgNoPx?: number;

  instrument?: Instrument;
  side?: Side;
  units?: number;
  averagePrice?: number;
  unrealizedPL?: number;
}

export interface OrderRow {
  orderId: string;
  /** In FX, the instrument. */
  marketId: string;
  /** A mint or a merge has none. */
  side?: Side;
  qty: number;
  filledQty: number;
  status: "pending" | "open" | "filled" | "cancelled" | "expired" | "denied" | "rejected" | "unknown";
  statusReason: string | null;
  createdAt: number;
  updatedAt: number;

  event?: string;
  kind?: "order" | "mint" | "merge";
  outcome?: "YES" | "NO";
  limitPx?: number;
  tif?: string;
  postOnly?: boolean;
  expiresAt?: number | null;
  reason?: string | null;

  instrument?: Instrument;
  units?: number;
  type?: "market" | "limit" | "stop";
  price?: number | null;
  filledPrice?: number | null;
  reduceOnly?: boolean;
  stopLoss?: number;
  takeProfit?: number;
  trailingStop?: number;
  exit?: ExitKind;
  parentId?: string;
}

export interface FillRow {
  fillId: string;
  orderId: string;
  /** In FX, the instrument. */
  marketId: string;
  side: Side;
  qty: number;
  px: number;
  fee: number;
  time: number;

  event?: string;
  outcome?: "YES" | "NO";
  maker?: boolean;

  instrument?: Instrument;
  units?: number;
  price?: number;
  realizedPL?: number;
  exit?: ExitKind;
}

export interface HistoryRows {
  orders: OrderRow;
  fills: FillRow;
  ledger: { time: number; cause: string; marketId: string; amount: number; balance: number };
  equity: { time: number; cash: number; equity: number };
  logs: { time: number; level: "debug" | "info" | "warn" | "error"; message: string };
}
