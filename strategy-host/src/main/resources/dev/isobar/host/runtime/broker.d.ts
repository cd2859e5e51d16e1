// What class-style.js, broker.js and the Java host expect of each other.

/** dev.isobar.host.runtime.FxBridge. A method that returns a number returns the id of the reply to come. */
interface FxBridge {
  instrument(number: number): string;
  introduce(instrumentsJson: string, hedging: string): string;
  mode(): "backtest" | "paper" | "oanda";
  currency(): string;
  account(): Float64Array;
  positions(): Float64Array;
  quote(instrument: string): Float64Array;
  candles(instrument: string, granularity: string, count: number, from: number, to: number): Float64Array | number;
  granularitiesJson(): string;
  openOrdersJson(): string;
  tradesJson(): string;
  isBackfilling(): boolean;
  submit(
    instrument: string,
    side: string,
    type: string,
    units: number,
    price: number,
    reduceOnly: boolean,
    stopLoss: number,
    takeProfit: number,
    trailingStop: number,
  ): number;
  close(instrument: string): number;
  cancel(orderId: string): number;
  awaitQuote(instrument: string): number;
  watch(instrument: string): void;
  signal(entry: boolean, json: string): void;
  setFinancing(json: string): void;
}

/** dev.isobar.core.order.FxOrder */
interface HostOrder {
  orderId: string;
  terms: {
    instrument: string;
    side: string;
    type: string;
    qty: number;
    priceNanos: number;
    closes: boolean;
    exits?: { stopLossNanos: number; takeProfitNanos: number; trailingStopNanos: number } | null;
    exit?: { kind: string; parentOrderId?: string | null; trailNanos: number } | null;
  };
  filledQty: number;
  filledPriceNanos: number;
  realizedMicros: number;
  status: string;
  updatedAtMs: number;
}

/** dev.isobar.core.order.FxFill */
interface HostFill {
  fillId: string;
  orderId: string;
  instrument: string;
  side: string;
  qty: number;
  priceNanos: number;
  feeMicros: number;
  realizedMicros: number;
  timeMs: number;
  exit?: string | null;
}

interface BrokerTick {
  instrument: string;
  timestamp: number;
  bid: number;
  ask: number;
}

/** What broker.js returns. */
interface BrokerKit {
  broker: object;
  /** Those that `nameOf` has looked up, by number. */
  names: string[];
  nameOf(number: number): string;
  positions(): object[];
  fillOf(fill: HostFill): object;
  /** Returns it, or throws a TypeError. */
  checkInstrument(instrument: unknown): string;
  /** Whether `streamPrices` has ever been called. */
  streaming: boolean;
  listenersOf(instrument: string): ((tick: BrokerTick) => unknown)[];
  /** Takes what a callback threw, and throws it again unless it is a refusal that is no fault of the strategy. */
  forgive(error: unknown): void;
}
