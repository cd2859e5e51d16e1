// Builds and calls a class-style strategy. The Java half is dev.isobar.host.runtime.ClassStyle.

// The numbers that it writes before each tick.
const INSTRUMENT = 0;
const TIME = 1;
const BID = 2;
const ASK = 3;
const BACKFILLING = 4;

const HEDGING_MODES = ["required", "forbidden", "allowed"];

/** @param {ScriptRuntime} runtime */
export default function install(runtime) {
  const { parse, stringify } = JSON;
  const { deliver, isFulfilled } = runtime;

  /** @type {(bridge: FxBridge, price: Float64Array, exports: Exports) => object} */
  return (bridge, price, exports) => {
    const StrategyClass = findClass(exports);
    const wasAsync = runtime.wasAsyncCell();
    /** @type {BrokerKit} */
    let kit;
    /** @type {Record<string, any>} */
    let strategy;
    /** @type {Set<string>} */
    let ticking;
    /** @type {{ broker: object, backfilling: boolean }[]} */
    let contexts;

    /** @param {unknown} result */
    const settle = (result) => runtime.settle(result, undefined, kit.forgive);

    /** @type {(tick: BrokerTick, listeners: ((tick: BrokerTick) => unknown)[]) => Promise<void>} */
    async function tickWithListeners(tick, listeners) {
      for (const listener of listeners) await listener({ ...tick });
      if (ticking.has(tick.instrument)) await strategy.onTick(contexts[0], tick);
    }

    return {
      /** @param {string} configJson */
      construct(configJson) {
        kit = runtime.use("runtime/broker")(bridge);
        contexts = [false, true].map((backfilling) => ({ broker: kit.broker, backfilling }));
        strategy = new StrategyClass(parse(configJson));
        const { onTick, hedging = "allowed" } = strategy;
        const instruments = strategy.instruments ?? [];
        if (typeof onTick !== "function") throw new TypeError(`${StrategyClass.name} has no onTick method`);
        if (!HEDGING_MODES.includes(hedging)) {
          throw new TypeError(`hedging must be "required", "forbidden" or "allowed", not ${stringify(hedging)}`);
        }
        if (!Array.isArray(instruments)) throw new TypeError('instruments must be an array, such as ["EUR_USD"]');
        ticking = new Set(parse(bridge.introduce(stringify(instruments.map(kit.checkInstrument)), hedging)));
      },
      /** @param {string} method */
      has: (method) => typeof strategy[method] === "function",
      // It calls as little as it can: until the compiler inlines them, calls are most of what a light tick costs.
      tick() {
        const instrument = kit.names[price[INSTRUMENT]] ?? kit.nameOf(price[INSTRUMENT]);
        const tick = { instrument, timestamp: price[TIME], bid: price[BID], ask: price[ASK] };
        if (!kit.streaming || price[BACKFILLING] === 1) {
          const result = strategy.onTick(contexts[price[BACKFILLING]], tick);
          if (isFulfilled(result)) wasAsync[0] = 1;
          else if (result !== undefined) runtime.settle(result, undefined, kit.forgive);
        } else {
          settle(tickWithListeners(tick, kit.listenersOf(instrument)));
        }
      },
      /** @param {string} json */
      onSignal: (json) => settle(strategy.onSignal(contexts[price[BACKFILLING]], parse(json))),
      /** @param {string} json */
      onFill: (json) => settle(strategy.onFill(contexts[0], kit.fillOf(parse(json)))),
      init: () => settle(strategy.init?.(contexts[0])),
      recover: () => settle(strategy.recover(contexts[0], kit.positions())),
      /** @param {string} json */
      restore: (json) => runtime.settle(strategy.restore?.(parse(json))),
      dispose: () => runtime.settle(strategy.dispose?.(), () => runtime.announce("unload"), kit.forgive),
      getState: () => deliver(strategy.getState?.()),
      checkpoint: () => deliver(strategy.checkpoint?.()),
    };
  };
}

/** Bundling numbers a class whose name a library uses too. */
const DEFAULT_NAME = /Strategy(\$?\d+)?$/;

/**
 * The exported class whose name ends in Strategy. Of several, a base class gives way to the one that extends it.
 * @param {Exports} exports
 */
function findClass(exports) {
  const named = Object.entries(exports)
    .filter(
      ([name, value]) =>
        value?.prototype && (name === "default" ? DEFAULT_NAME.test(value.name) : name.endsWith("Strategy")),
    )
    .map(([, value]) => value);
  const leaves = named.filter((one) => !named.some((other) => other.prototype instanceof one));
  const found = leaves.find((one) => "onTick" in one.prototype) ?? leaves[0];
  if (found) return found;
  throw new TypeError("Export a class whose name ends in Strategy, or the functions onInit and onTick");
}
