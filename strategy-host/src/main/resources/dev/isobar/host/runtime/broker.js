// `ctx.broker`, over dev.isobar.host.runtime.FxBridge. Reads are answered at once; changes await a reply.

const NANOS = 1e9;
const MAX_UNITS = 100_000_000;
const MAX_PRICE = 10_000_000;
const MAX_CANDLES = 5000;
/** @type {Record<string, string>} */
const EXITS = { STOP_LOSS: "stopLoss", TAKE_PROFIT: "takeProfit", TRAILING_STOP: "trailingStop" };
const ORDER_FIELDS = ["instrument", "side", "type", "units", "price", "reduceOnly", ...Object.values(EXITS)];

/** @param {ScriptRuntime} runtime */
export default function install(runtime) {
  const { parse, stringify } = JSON;

  /** @type {(bridge: FxBridge) => BrokerKit} */
  return (bridge) => {
    const name = bridge.mode();
    const currency = bridge.currency();
    /** @type {string[]} */
    const names = [];
    /** @type {Set<{ instruments: string[], listener: (tick: BrokerTick) => unknown }>} */
    const streams = new Set();
    /** @type {string[]} */
    const granularities = parse(bridge.granularitiesJson());

    /** @param {number} number */
    const nameOf = (number) => (names[number] ??= bridge.instrument(number));

    /**
     * Sends a call, and throws if the session declines it.
     * @param {() => number} send
     */
    async function ask(send) {
      const refusal = runtime.host.actionRefusal();
      if (refusal !== null) throw new TypeError(refusal);
      const origin = new Error();
      const reply = await runtime.awaitReply(send());
      if ("reason" in reply) throw new BrokerError(reply.reason, reply.passing, origin);
      return reply;
    }

    /** @param {() => number} send */
    async function deal(send) {
      if (bridge.isBackfilling()) {
        throw new BrokerError("No order is placed while the strategy is backfilling", true, new Error());
      }
      return /** @type {HostOrder[]} */ ((await ask(send)).orders).map(orderOf);
    }

    /** @type {(instrument: string, granularity: string, count: number, from: number, to: number) => Promise<object[]>} */
    async function candles(instrument, granularity, count, from, to) {
      checkInstrument(instrument);
      oneOf("granularity", granularity, granularities);
      if (name !== "backtest") {
        const reply = await ask(() => Number(bridge.candles(instrument, granularity, count, from, to)));
        return reply.candles.map(candleOf);
      }
      const flat = /** @type {Float64Array} */ (bridge.candles(instrument, granularity, count, from, to));
      return rows(flat, 6, (at) => ({
        timestamp: flat[at],
        open: flat[at + 1],
        high: flat[at + 2],
        low: flat[at + 3],
        close: flat[at + 4],
        volume: flat[at + 5],
      }));
    }

    function positions() {
      const flat = bridge.positions();
      return rows(flat, 4, (at) => ({
        instrument: nameOf(flat[at]),
        side: flat[at + 1] > 0 ? "buy" : "sell",
        units: Math.abs(flat[at + 1]),
        averagePrice: flat[at + 2],
        unrealizedPL: flat[at + 3],
      }));
    }

    const broker = {
      name,
      async getAccountSummary() {
        const [balance, equity, hedging] = bridge.account();
        const unrealizedPL = Math.round((equity - balance) * 1e6) / 1e6;
        const openPositions = new Set(positions().map((position) => position.instrument)).size;
        return { balance, unrealizedPL, currency, openPositions, hedgingEnabled: hedging === 1 };
      },
      getPositions: async () => positions(),
      getOrders: async () => parse(bridge.openOrdersJson()).map(orderOf),
      /** @param {Record<string, any>} request */
      async submitOrder(request) {
        runtime.use("runtime/fields")("An order", request, ORDER_FIELDS);
        const { instrument, side, type, units, price } = checkOrder(request, positions);
        const { reduceOnly, stopLoss, takeProfit, trailingStop } = checkExits(request);
        const send = () =>
          bridge.submit(instrument, side, type, units, price, reduceOnly, stopLoss, takeProfit, trailingStop);
        return (await deal(send))[0];
      },
      /** @param {string} instrument */
      async closePosition(instrument) {
        checkInstrument(instrument);
        const sides = await deal(() => bridge.close(instrument));
        return { ...sides[0], realizedPL: sides.reduce((sum, side) => sum + side.realizedPL, 0) };
      },
      /** @param {string} id */
      cancelOrder: async (id) => (await deal(() => bridge.cancel(String(id))))[0],
      /** @param {string} instrument */
      async getPrice(instrument) {
        const known = bridge.quote(checkInstrument(instrument));
        if (known.length > 0) return { instrument, timestamp: known[0], bid: known[1], ask: known[2] };
        const { quote } = await ask(() => bridge.awaitQuote(instrument));
        return { instrument, timestamp: quote.timeMs, bid: quote.bidNanos / NANOS, ask: quote.askNanos / NANOS };
      },
      /** @type {(instrument: string, granularity: string, count: number) => Promise<object[]>} */
      async getCandles(instrument, granularity, count) {
        if (!(count >= 1)) throw new TypeError(`count must be at least 1, not ${count}`);
        return candles(instrument, granularity, Math.min(Math.floor(count), MAX_CANDLES), -Infinity, Infinity);
      },
      /** @type {(instrument: string, granularity: string, from: Date, to: Date) => Promise<object[]>} */
      async getCandlesByRange(instrument, granularity, from, to) {
        if (!(+from >= 0 && +from <= +to)) throw new TypeError("from and to must be dates, the earlier one first");
        return candles(instrument, granularity, MAX_CANDLES, +from, +to);
      },
      /** @type {(instruments: string[], listener: (tick: BrokerTick) => unknown) => Promise<object>} */
      async streamPrices(instruments, listener) {
        const stream = { instruments: instruments.map(checkInstrument), listener };
        for (const instrument of stream.instruments) bridge.watch(instrument);
        streams.add(stream);
        kit.streaming = true;
        return { close: () => void streams.delete(stream) };
      },
    };

    /** What `BacktestBroker` adds. That class recognises a backtest's broker by its name. */
    const journal = {
      /** @param {object} signal */
      setEntrySignal: (signal) => bridge.signal(true, stringify(signal) ?? "null"),
      /** @param {object} signal */
      setExitSignal: (signal) => bridge.signal(false, stringify(signal) ?? "null"),
      /** @param {Map<string, object>} rates */
      setFinancingRates: (rates) => bridge.setFinancing(stringify(Object.fromEntries(rates))),
      getBalance: () => bridge.account()[0],
      getEquity: () => bridge.account()[1],
      getTotalFinancing: () => bridge.account()[3],
      getTrades: () => parse(bridge.tradesJson()).map(tradeOf),
      setTick() {
        throw new TypeError("A session's prices come from its data, and cannot be set");
      },
    };

    /** @type {BrokerKit} */
    const kit = {
      broker: name === "backtest" ? { ...broker, ...journal } : broker,
      names,
      nameOf,
      positions,
      fillOf,
      checkInstrument,
      streaming: false,
      listenersOf: (instrument) =>
        [...streams].filter((stream) => stream.instruments.includes(instrument)).map((stream) => stream.listener),
      forgive(error) {
        if (!(error instanceof BrokerError)) throw error;
        if (!error.passing) throw new Error(error.withPlace());
        runtime.host.log("warn", `${error.message}. Nothing caught this, so the rest of the callback was skipped`);
      },
    };
    return kit;
  };
}

/** A call that came to nothing. If it is `passing`, the session itself said no, and the strategy is not at fault. */
class BrokerError extends Error {
  #origin;

  /**
   * @param {string} message
   * @param {boolean} passing
   * @param {Error} origin made when the call was, since the reply comes on an empty stack
   */
  constructor(message, passing, origin) {
    super(message);
    this.name = "BrokerError";
    this.passing = passing;
    this.#origin = origin;
  }

  withPlace() {
    const place = /\/isobar\/\d+\.mjs:\d+:\d+/.exec(String(this.#origin.stack));
    return place ? `${this.message}, from the call at ${place[0]}` : this.message;
  }
}

/** @type {<T>(flat: Float64Array, stride: number, read: (at: number) => T) => T[]} */
function rows(flat, stride, read) {
  const all = [];
  for (let at = 0; at < flat.length; at += stride) all.push(read(at));
  return all;
}

/** @param {unknown} instrument */
function checkInstrument(instrument) {
  if (typeof instrument === "string" && /^[A-Z0-9]{2,12}_[A-Z]{3}$/.test(instrument)) return instrument;
  throw new TypeError(`An instrument is named like "EUR_USD", not ${JSON.stringify(instrument)}`);
}

/** @type {(field: string, value: string, allowed: string[]) => string} */
function oneOf(field, value, allowed) {
  if (allowed.includes(value)) return value;
  throw new TypeError(`${field} must be one of ${allowed.join(", ")}, not ${JSON.stringify(value)}`);
}

/**
 * @param {Record<string, any>} request
 * @param {() => { instrument: string, side: string, units: number }[]} positions
 */
function checkOrder(request, positions) {
  const { instrument, side, type = "market", units, price } = request ?? {};
  const order = {
    instrument: checkInstrument(instrument),
    side: oneOf("side", side, ["buy", "sell"]),
    type: oneOf("type", type, ["market", "limit", "stop"]),
    units,
    price: type === "market" ? 0 : price,
  };
  const closesAll = () =>
    positions().some((held) => held.instrument === instrument && held.side !== side && held.units === units);
  if (typeof units !== "number" || !((units >= 1 && units <= MAX_UNITS) || (units < 1 && closesAll()))) {
    throw new TypeError(`units must be a number from 1 to ${MAX_UNITS}, not ${units}`);
  }
  if (type !== "market" && (typeof price !== "number" || !(price > 0 && price <= MAX_PRICE))) {
    throw new TypeError(`A ${type} order needs a price above 0, not ${price}`);
  }
  return order;
}

/**
 * The host takes zero for an exit that is not wanted. From a strategy, zero or NaN is a sum gone wrong.
 * @param {Record<string, any>} request
 */
function checkExits(request) {
  const [stopLoss, takeProfit, trailingStop] = Object.values(EXITS).map((field) => {
    const value = request[field];
    if (value === undefined || value === null) return 0;
    if (typeof value === "number" && value > 0 && value <= MAX_PRICE) return value;
    const wanted = field === EXITS.TRAILING_STOP ? "a distance in price" : "a price";
    throw new TypeError(
      `${field} must be ${wanted} above 0, not ${typeof value === "number" ? value : JSON.stringify(value)}`,
    );
  });
  const reduceOnly = request.reduceOnly ?? false;
  if (typeof reduceOnly !== "boolean")
    throw new TypeError(`reduceOnly must be true or false, not ${JSON.stringify(reduceOnly)}`);
  if (reduceOnly && stopLoss + takeProfit + trailingStop > 0)
    throw new TypeError("A reduceOnly order opens no units, so it can have no stopLoss, takeProfit or trailingStop");
  return { reduceOnly, stopLoss, takeProfit, trailingStop };
}

/**
 * Only the fields that apply, so that a plain order looks as it always has.
 * @param {HostOrder["terms"]} terms
 */
function exitFieldsOf({ type, closes, exits, exit }) {
  const fields = {
    reduceOnly: closes && type !== "MARKET",
    stopLoss: exits && exits.stopLossNanos / NANOS,
    takeProfit: exits && exits.takeProfitNanos / NANOS,
    trailingStop: (exit?.trailNanos ?? exits?.trailingStopNanos ?? 0) / NANOS,
    exit: exit && EXITS[exit.kind],
    parentId: exit?.parentOrderId,
  };
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value));
}

/**
 * It has the names of the broker's orders, and those of the API's fills.
 * @param {HostFill} fill
 */
function fillOf({ fillId, orderId, instrument, side, qty, priceNanos, feeMicros, realizedMicros, timeMs, exit }) {
  const price = priceNanos / NANOS;
  return {
    fillId,
    orderId,
    instrument,
    side: side.toLowerCase(),
    units: qty,
    qty,
    price,
    px: price,
    fee: feeMicros / 1e6,
    realizedPL: realizedMicros / 1e6,
    timestamp: timeMs,
    time: timeMs,
    exit: exit ? EXITS[exit] : undefined,
  };
}

/** @param {HostOrder} order */
function orderOf({ orderId, terms, filledQty: filledUnits, filledPriceNanos, realizedMicros, status, updatedAtMs }) {
  return {
    id: orderId,
    instrument: terms.instrument,
    side: terms.side.toLowerCase(),
    type: terms.type.toLowerCase(),
    units: filledUnits > 0 && status !== "OPEN" ? filledUnits : terms.qty,
    price: terms.type === "MARKET" ? undefined : terms.priceNanos / NANOS,
    status: status.toLowerCase(),
    filledUnits,
    filledPrice: filledUnits > 0 ? filledPriceNanos / NANOS : Number.NaN,
    realizedPL: realizedMicros / 1e6,
    timestamp: updatedAtMs,
    ...((terms.closes || terms.exits) && exitFieldsOf(terms)),
  };
}

/** @param {Record<string, number>} candle a dev.isobar.core.market.Candle */
function candleOf({ startMs, openNanos, highNanos, lowNanos, closeNanos, volume }) {
  const [open, high, low, close] = [openNanos, highNanos, lowNanos, closeNanos].map((nanos) => nanos / NANOS);
  return { timestamp: startMs, open, high, low, close, volume };
}

/** @param {Record<string, any>} trade a dev.isobar.core.account.ClosedTrade */
function tradeOf(trade) {
  return {
    instrument: trade.marketId,
    side: trade.held === "LONG" ? "buy" : "sell",
    units: trade.qty,
    entryPrice: trade.entryPx,
    exitPrice: trade.exitPx,
    entryTime: trade.entryTimeMs,
    exitTime: trade.exitTimeMs,
    pnl: trade.pnl,
    ...(trade.exitReason && { exit: trade.exitReason }),
    entrySignal: JSON.parse(trade.entrySignalJson ?? "null") ?? undefined,
    exitSignal: JSON.parse(trade.exitSignalJson ?? "null") ?? undefined,
  };
}
