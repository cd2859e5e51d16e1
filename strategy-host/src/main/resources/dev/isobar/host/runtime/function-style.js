// Calls the exported functions of a function-style strategy. The Java half is dev.isobar.host.runtime.FunctionStyle.

// The numbers that it writes before each turn.
const MARKET_INDEX = 0;
const CASH = 1;
const AVAILABLE_CASH = 2;
const EQUITY = 3;
const BACKFILLING = 4;
const POSITIONS_VERSION = 5;
const ORDERS_VERSION = 6;

/** @param {ScriptRuntime} runtime */
export default function install(runtime) {
  const { parse, stringify } = JSON;
  const { settle, deliver, now } = runtime;

  /** @type {(bridge: PredictionBridge, account: Float64Array, strategy: Exports) => object} */
  return (bridge, account, strategy) => {
    let positionsVersion = 0;
    let ordersVersion = 0;
    /** @type {object[]} */
    let positions = [];
    /** @type {object[]} */
    let openOrders = [];

    /** Each context has its own arrays of frozen items, so nothing done to one shows in the next. */
    function context() {
      if (positionsVersion !== account[POSITIONS_VERSION]) {
        positionsVersion = account[POSITIONS_VERSION];
        positions = parse(bridge.positionsJson()).map(Object.freeze);
      }
      if (ordersVersion !== account[ORDERS_VERSION]) {
        ordersVersion = account[ORDERS_VERSION];
        openOrders = parse(bridge.openOrdersJson()).map(Object.freeze);
      }
      return /** @type {Record<string, unknown>} */ ({
        now: now(),
        cash: account[CASH],
        availableCash: account[AVAILABLE_CASH],
        equity: account[EQUITY],
        positions: positions.length === 0 ? [] : positions.slice(),
        openOrders: openOrders.length === 0 ? [] : openOrders.slice(),
        backfilling: account[BACKFILLING] === 1,
      });
    }

    /** @param {unknown} intent */
    runtime.ops.submitIntent = (intent) => runtime.use("runtime/intents")(bridge, intent);
    /** @param {unknown} manifest */
    runtime.ops.declareManifest = (manifest) => {
      const problem = bridge.declare(stringify(manifest) ?? "null");
      if (problem !== null) throw new TypeError(problem);
      const buffer = bridge.bookBuffer();
      if (buffer === null) Reflect.deleteProperty(globalThis, "books");
      else Reflect.set(globalThis, "books", runtime.use("runtime/books")(bridge, buffer));
    };

    return /** @type {Record<string, (json: string, numbers: Float64Array) => void>} */ ({
      bookTick() {
        const ctx = context();
        ctx.bracket = account[MARKET_INDEX] | 0;
        const result = strategy.onTick(ctx);
        if (result !== undefined) settle(result);
      },
      weatherTick(modelsJson, numbers) {
        const ctx = context();
        ctx.weather = weather(parse(modelsJson), numbers);
        settle(strategy.onTick(ctx));
      },
      onInit: (json) => settle(strategy.onInit(parse(json)), deliver),
      onMarketsReady: (json) => settle(strategy.onMarketsReady(parse(json))),
      onFill: (json) => settle(strategy.onFill(context(), parse(json))),
      onOrderUpdate: (json) => settle(strategy.onOrderUpdate(context(), parse(json))),
      restore: (json) => settle(strategy.restore(parse(json))),
      recover: () => settle(strategy.recover(context(), context().positions)),
      onShutdown: () => settle(strategy.onShutdown?.(), () => runtime.announce("unload")),
      getState: () => deliver(strategy.getState()),
      checkpoint: () => deliver(strategy.checkpoint()),
    });
  };
}

/**
 * Reads what dev.isobar.host.runtime.PredictionValues.weatherNumbers wrote, in the same order.
 * @param {string[]} names the unit, then the models
 * @param {Float64Array} numbers
 */
function weather(names, numbers) {
  let at = 0;
  const list = () => {
    const values = [];
    for (let left = numbers[at++]; left > 0; left--) values.push(numbers[at++]);
    return values;
  };
  /** @type {Record<string, number>} */
  const models = {};
  for (let name = 1; name < names.length; name++) models[names[name]] = numbers[at++];
  const observedMax = numbers[at++];
  return {
    updatedAt: numbers[at++],
    unit: names[0],
    models,
    members: list(),
    mean: numbers[at++],
    stdDev: numbers[at++],
    iqr: numbers[at++],
    bimodal: numbers[at++] === 1,
    observedMax: Number.isNaN(observedMax) ? null : observedMax,
    probabilities: list(),
    dayStartsAt: numbers[at++],
    dayEndsAt: numbers[at++],
  };
}
