// Isobar's strategy API. These types are global: a strategy imports nothing to use them.
// Prices are in cents (0 to 100), money in dollars, temperatures in the event's unit, times in epoch milliseconds.

/// <reference path="./web.d.ts" />
/// <reference path="./web-additions.d.ts" />
/// <reference path="./events.d.ts" />
/// <reference path="./signals.d.ts" />

type Outcome = "YES" | "NO";
type OrderSide = "buy" | "sell";
type TemperatureUnit = "C" | "F";
type LogLevel = "debug" | "info" | "warn" | "error";

/** GTC rests until cancelled and GTD until `expiresAt`. FOK fills whole or not at all. FAK (or IOC) takes what it can. */
type TimeInForce = "GTC" | "GTD" | "FOK" | "FAK" | "IOC";

/** `denied` is Isobar's refusal and `rejected` the venue's. An `unknown` order was sent and may be working. */
type OrderStatus = "pending" | "open" | "filled" | "cancelled" | "expired" | "denied" | "rejected" | "unknown";

interface StrategyManifest {
  /** At least one. */
  feeds: readonly ("book" | "weather")[];
  /**
   * Open-Meteo ids. The default models are `gfs_seamless`, `ecmwf_ifs025` and, with the calibrated weather model,
   * `icon_seamless`. The default ensemble is `ecmwf_ifs025`.
   */
  weather?: { models?: readonly string[]; ensembles?: readonly string[] };
  /** Hosts for `fetch`, as `host` or `host:port`. The operator must grant them too. */
  permissions?: { net?: readonly string[] };
}
type Manifest = StrategyManifest;

/** What `onInit` may return, to tune `Weather.probabilities`. */
interface StrategyParams {
  /** `"calibrated"`, the default, is fitted to real outcomes. `"dressed"` is that of 0.1.0. A session keeps its first. */
  weatherModel?: "calibrated" | "dressed";
  /** An ensemble whose interquartile range is above this widens the probabilities. */
  ensembleIqrThreshold?: number;
  /** From 0 to 1: how much to flatten the probabilities when the members split in two. */
  ensembleBimodalityPenalty?: number;
  /** Corrects each model by its mean error at this station, on days that have already settled. On unless the model is `"dressed"`. */
  stationBias?: boolean;
}

/** One question of an event, such as a temperature bracket. */
interface Market {
  marketId: string;
  /** Its place in `books` and in `Weather.probabilities`. Of brackets, the coldest is 0. */
  index: number;
  label: string;
  /** Both ends are included. An open end is null, and so are both off a temperature event. */
  low: number | null;
  high: number | null;
  /** Null at run time off a temperature event. `ctx.event.temperature` tells which it is. */
  unit: TemperatureUnit;
  tickSize: number;
  /** The fewest shares that an order may have. */
  minSize: number;
  /** A taker pays `shares × feeRate × (p × (1 − p)) ** feeExponent` dollars at a price of p dollars. */
  feeRate: number;
  feeExponent: number;
}

interface MarketPosition {
  readonly marketId: string;
  readonly index: number;
  readonly yes: number;
  readonly no: number;
  /** Before fees; 0 with no shares. */
  readonly avgYesPx: number;
  readonly avgNoPx: number;
}
type Position = MarketPosition;

interface Weather {
  updatedAt: number;
  unit: TemperatureUnit;
  /** Each deterministic model's maximum for the day, or its minimum if the event is about a low. */
  models: Record<string, number>;
  /** The same of every ensemble member. */
  members: number[];
  mean: number;
  stdDev: number;
  iqr: number;
  bimodal: boolean;
  /** The highest temperature measured so far on the event's day. It falls if the station corrects that report. */
  observedMax: number | null;
  /** One for each bracket, summing to 1. */
  probabilities: number[];
  /** The event's day at its station. The end is exclusive. */
  dayStartsAt: number;
  dayEndsAt: number;
}

interface TickContext {
  now: number;
  /** On a book tick, the bracket whose book changed. */
  bracket?: number;
  /** Set on a weather tick only. */
  weather?: Weather;
  cash: number;
  /** Cash less what open orders had reserved when this callback began. */
  availableCash: number;
  equity: number;
  /** The markets in which any shares are held, in order of index. */
  positions: MarketPosition[];
  /** Oldest first, those still on their way to the venue included. */
  openOrders: Order[];
  /** True while the past is replayed after a restart. Orders are refused meanwhile. */
  backfilling: boolean;
}

interface OrderIntent {
  kind: "order";
  marketId: string;
  outcome: Outcome;
  side: OrderSide;
  qty: number;
  /** The price of the outcome named. */
  limitPx: number;
  tif: TimeInForce;
  /** Refuse the order rather than let it take liquidity. */
  postOnly?: boolean;
  /** Required with GTD. */
  expiresAt?: number;
  /** Your own note, kept with the order. */
  reason?: string;
}

/** Minting turns each dollar into one YES and one NO share. Merging turns them back. */
interface ConvertIntent {
  kind: "mint" | "merge";
  marketId: string;
  qty: number;
  reason?: string;
}

/** With neither field, cancels every open order. */
interface CancelIntent {
  kind: "cancel";
  orderId?: string;
  marketId?: string;
  reason?: string;
}

type Intent = OrderIntent | ConvertIntent | CancelIntent;

/** A mint or a merge is reported as an order too. It has no `outcome`, `side`, `limitPx` or `tif`. */
interface Order extends Readonly<Omit<OrderIntent, "kind">> {
  readonly kind: "order" | "mint" | "merge";
  readonly orderId: string;
  readonly filledQty: number;
  readonly status: OrderStatus;
  readonly statusReason: string | null;
  readonly createdAt: number;
}

interface Fill {
  fillId: string;
  orderId: string;
  marketId: string;
  outcome: Outcome;
  side: OrderSide;
  qty: number;
  px: number;
  /** In dollars. */
  fee: number;
  maker: boolean;
  time: number;
  /** Live only: the fill that this one undoes, because its trade failed on chain. Its side is the opposite, and its fee negative. */
  reverses?: string;
}

interface ConfigField {
  label: string;
  type: "number" | "text" | "boolean";
  default?: number | string | boolean;
  min?: number;
  max?: number;
  step?: number;
  placeholder?: string;
}

/** The type of the optional `strategyMeta` export. */
interface StrategyMeta {
  name?: string;
  description?: string;
  /** `live` covers paper sessions too. */
  configFields?: Partial<Record<"common" | "backtest" | "live", Record<string, ConfigField>>>;
  recovery?: { mode: "clean" | "checkpoint" | "custom" } | { mode: "backfill"; lookback: number; granularity: string };
}

/** Only `net` can ever be granted. */
type PermissionDescriptor =
  | { name: "net"; host?: string }
  | { name: "read" | "write"; path?: string }
  | { name: "env"; variable?: string }
  | { name: "run" | "sys" | "ffi" | "hrtime" | "import" };

interface PermissionStatus {
  /** `denied`: asked for, but not granted by the operator. `prompt`: not asked for, or revoked. */
  readonly state: "granted" | "prompt" | "denied";
}

interface Ops {
  log(level: LogLevel, message: string): void;
  /** Must be called in `onInit`, and only there. */
  declareManifest(manifest: StrategyManifest): void;
  /**
   * Returns the order's id. The intent takes effect when this callback returns or waits, and `onOrderUpdate` tells what became
   * of it. Throws a `TypeError` if it is malformed.
   */
  submitIntent(intent: Intent): string;
  readonly permissions: Record<
    "query" | "revoke" | "request",
    (descriptor: PermissionDescriptor) => Promise<PermissionStatus>
  > &
    Record<"querySync" | "revokeSync" | "requestSync", (descriptor: PermissionDescriptor) => PermissionStatus>;
}

/** The YES book of each bracket; NO is its mirror. An empty side or a stale book has price `NaN` and quantity 0. */
interface Books {
  readonly count: number;
  bid(bracket: number): number;
  ask(bracket: number): number;
  bidQty(bracket: number): number;
  askQty(bracket: number): number;
  timestamp(bracket: number): number;
  /** What all the levels of a side are worth. */
  bidDepthUsd(bracket: number): number;
  askDepthUsd(bracket: number): number;
  /** Best first. */
  levels(bracket: number, side: "bid" | "ask"): [price: number, qty: number][];
  /** Seven numbers for each bracket, from `bid` to `askDepthUsd` in the order above. Rewritten before each callback. */
  readonly buffer: Float64Array;
}

declare var ops: Ops;
/** Exists once the manifest has declared the "book" feed. */
declare var books: Books;
