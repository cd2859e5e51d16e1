// The `MarketEvent`s of a function-style strategy. The Java half is dev.isobar.host.runtime.EventMirror.

const MARKETS = 0;
const POSITIONS = 1;
const ORDERS = 2;
const WEATHER = 3;

/** The version of every part of an event that the host has let go. */
const GONE = -1;

/** @param {ScriptRuntime} runtime */
export default function install(runtime) {
  const { parse } = JSON;
  const { freeze, defineProperty } = Object;

  /**
   * @param {PredictionBridge} bridge
   * @param {number} handle
   * @param {boolean} hasBooks
   * @returns {EventState}
   */
  return (bridge, handle, hasBooks) => {
    const versions = [0, 0, 0, 0];
    /** @type {any[]} */
    const parts = [[], [], [], undefined];

    /** @type {(part: number) => unknown} */
    const read = (part) => {
      if (part !== WEATHER) return parse(bridge.listJson(handle, part)).map(freeze);
      const numbers = bridge.weatherNumbers(handle);
      return numbers === null ? undefined : runtime.use("runtime/weather")(parse(bridge.weatherNames(handle)), numbers);
    };
    /** @type {(part: number, version: number) => any} */
    const at = (part, version) => {
      if (version !== versions[part] && version !== GONE) {
        parts[part] = read(part);
        versions[part] = version;
      }
      return parts[part];
    };
    /** @param {number} part */
    const now = (part) => at(part, bridge.version(handle, part));

    /** @type {object | undefined} */
    let books;
    const ownBooks = () => {
      if (hasBooks) books ??= runtime.use("runtime/books")(bridge, handle, bridge.ownBooks(handle));
      return books;
    };

    const { slug, title, endsAt, exclusive, temperature } = parse(bridge.eventJson(handle));
    // Each reading gives an array of its own, of frozen items, so nothing done to one shows in the next.
    const event = {
      slug,
      title,
      endsAt,
      exclusive,
      temperature: temperature && freeze(temperature),
      get markets() {
        return now(MARKETS).slice();
      },
      get positions() {
        return now(POSITIONS).slice();
      },
      get openOrders() {
        return now(ORDERS).slice();
      },
      get weather() {
        return now(WEATHER);
      },
    };
    // Not enumerable, so that a context can still be cloned or saved as JSON.
    defineProperty(event, "books", { get: ownBooks });

    return {
      event: freeze(event),
      positionsAt: (version) => at(POSITIONS, version),
      ordersAt: (version) => at(ORDERS, version),
      readAll() {
        for (const part of [MARKETS, POSITIONS, ORDERS, WEATHER]) now(part);
        ownBooks();
      },
    };
  };
}
