// Calls the exported functions of a function-style strategy. The Java half is dev.isobar.host.runtime.FunctionStyle.

// The numbers that it writes before each turn.
const MARKET_INDEX = 0;
const CASH = 1;
const AVAILABLE_CASH = 2;
const EQUITY = 3;
const BACKFILLING = 4;
/** Each is 0 while its list is empty. */
const POSITIONS_VERSION = 5;
const ORDERS_VERSION = 6;
/** The handle of the event that the callback is about, or 0. */
const EVENT = 7;
const MARKET_COUNT = 8;
const EVENT_SLOT = 9;

/** @param {ScriptRuntime} runtime */
export default function install(runtime) {
  const { parse, stringify } = JSON;
  const { settle, deliver, now } = runtime;
  const createEvent = runtime.use("runtime/events");

  /** @type {(bridge: PredictionBridge, account: Float64Array, strategy: Exports) => object} */
  return (bridge, account, strategy) => {
    /**
     * By the slot that the host gives each event, and uses again once it has let that go.
     * @type {EventState[]}
     */
    const states = [];
    // What each tick needs of its event, also by slot. In a portfolio these few lists stay in the processor's cache,
    // where the objects and closures of hundreds of events would not.
    /** @type {number[]} */
    const handles = [];
    /** @type {object[]} */
    const marketEvents = [];
    const positions = listsBySlot((slot, version) => states[slot].positionsAt(version));
    const openOrders = listsBySlot((slot, version) => states[slot].ordersAt(version));
    /**
     * Replaced and never changed, so that a context can copy it only when asked.
     * @type {object[]}
     */
    let open = [];
    /**
     * The books of whichever event is current, if the strategy has asked for books.
     * @type {Float64Array | null}
     */
    let bookNumbers = null;
    /** @type {object[]} */
    const booksByCount = [];
    let shownCount = 0;

    /** The global changes only with the number of markets, which is the same for nearly all temperature events. */
    function showBooks() {
      shownCount = account[MARKET_COUNT] | 0;
      if (bookNumbers === null) return;
      booksByCount[shownCount] ??= runtime.use("runtime/books")(bridge, 0, bookNumbers, shownCount);
      Reflect.set(globalThis, "books", booksByCount[shownCount]);
    }

    /** Makes the callback's event the one that `books` shows. Returns its slot, or -1 if there is no event. */
    function turnToEvent() {
      const handle = account[EVENT] | 0;
      if (handle === 0) return -1;
      const slot = account[EVENT_SLOT] | 0;
      if (slot >= handles.length || handles[slot] !== handle) admit(handle, slot);
      if (shownCount !== account[MARKET_COUNT]) showBooks();
      return slot;
    }

    /** @type {(handle: number, slot: number) => void} */
    function admit(handle, slot) {
      states[slot] = createEvent(bridge, handle, bookNumbers !== null);
      handles[slot] = handle;
      marketEvents[slot] = states[slot].event;
      positions.forget(slot);
      openOrders.forget(slot);
    }

    /** @param {boolean} isOpen */
    function setOpen(isOpen) {
      const state = states[turnToEvent()];
      open = open.filter((event) => event !== state.event);
      if (isOpen) open.push(state.event);
      else state.readAll();
    }

    /** Each context has its own arrays of frozen items, so nothing done to one shows in the next. */
    function context() {
      const slot = turnToEvent();
      const all = open;
      /** @type {object[] | undefined} */
      let events;
      return /** @type {Record<string, unknown>} */ ({
        now: now(),
        cash: account[CASH],
        availableCash: account[AVAILABLE_CASH],
        equity: account[EQUITY],
        positions: account[POSITIONS_VERSION] === 0 ? [] : positions.copy(slot, account[POSITIONS_VERSION] | 0),
        openOrders: account[ORDERS_VERSION] === 0 ? [] : openOrders.copy(slot, account[ORDERS_VERSION] | 0),
        backfilling: account[BACKFILLING] === 1,
        event: slot < 0 ? undefined : marketEvents[slot],
        get events() {
          events ??= all.slice();
          return events;
        },
      });
    }

    /** @param {unknown} intent */
    runtime.ops.submitIntent = (intent) => runtime.use("runtime/intents")(bridge, intent);
    /** @param {unknown} manifest */
    runtime.ops.declareManifest = (manifest) => {
      const problem = bridge.declare(stringify(manifest) ?? "null");
      if (problem !== null) throw new TypeError(problem);
      bookNumbers = bridge.currentBooks();
      if (bookNumbers === null) Reflect.deleteProperty(globalThis, "books");
      showBooks();
    };

    return /** @type {Record<string, (json: string, numbers: Float64Array) => void>} */ ({
      bookTick() {
        const ctx = context();
        ctx.bracket = account[MARKET_INDEX] | 0;
        const result = strategy.onTick(ctx);
        if (result !== undefined) settle(result);
      },
      weatherTick(namesJson, numbers) {
        const ctx = context();
        ctx.weather = runtime.use("runtime/weather")(parse(namesJson), numbers);
        settle(strategy.onTick(ctx));
      },
      onInit: (json) => settle(strategy.onInit(parse(json)), deliver),
      onMarketsReady(json) {
        setOpen(true);
        settle(strategy.onMarketsReady?.(parse(json)));
      },
      onEventAdded() {
        setOpen(true);
        settle(strategy.onEventAdded(context()));
      },
      onEventSettled() {
        setOpen(false);
        settle(strategy.onEventSettled?.(context()));
      },
      onFill: (json) => settle(strategy.onFill(context(), parse(json))),
      onOrderUpdate: (json) => settle(strategy.onOrderUpdate(context(), parse(json))),
      onSignal(json) {
        const ctx = context();
        // The last event to settle is still the current one.
        if (open.length === 0) ctx.event = undefined;
        settle(strategy.onSignal(ctx, parse(json)));
      },
      restore: (json) => settle(strategy.restore(parse(json))),
      recover: (json) => settle(strategy.recover(context(), parse(json).map(Object.freeze))),
      onShutdown: () => settle(strategy.onShutdown?.(), () => runtime.announce("unload")),
      getState: () => deliver(strategy.getState()),
      checkpoint: () => deliver(strategy.checkpoint()),
    });
  };
}

/**
 * One list for each event, read again only when its version has changed.
 * @param {(slot: number, version: number) => object[]} read
 */
function listsBySlot(read) {
  /** @type {number[]} */
  const versions = [];
  /** @type {object[][]} */
  const lists = [];
  return {
    /** @type {(slot: number, version: number) => object[]} */
    copy(slot, version) {
      if (versions[slot] !== version) {
        lists[slot] = read(slot, version);
        versions[slot] = version;
      }
      return lists[slot].slice();
    },
    /** @param {number} slot */
    forget(slot) {
      versions[slot] = 0;
      lists[slot] = [];
    },
  };
}
