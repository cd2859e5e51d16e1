// What every strategy runs on, whatever its style: the globals, the clock, and the bookkeeping of promises.

// The numbers shared with dev.isobar.host.runtime.ScriptRuntime.
const NOW = 0;
const WAITING = 1;
const NEXT_TIMER = 2;
const OLDEST_UNFINISHED_TIMER = 3;
const IN_TIMER = 4;
const WAS_ASYNC = 5;
const CLOCK_LAG = 6;

/** The script that provides each global. It runs when the global is first read. */
const LAZY_GLOBALS = {
  console: "runtime/console",
  Date: "web/clock",
  Intl: "web/clock",
  performance: "web/clock",
  setTimeout: "web/timers",
  setInterval: "web/timers",
  clearTimeout: "web/timers",
  clearInterval: "web/timers",
  queueMicrotask: "web/timers",
  structuredClone: "web/clone",
  atob: "web/base64",
  btoa: "web/base64",
  URL: "web/url",
  URLSearchParams: "web/search-params",
  DOMException: "web/dom-exception",
  Event: "web/events",
  CustomEvent: "web/events",
  EventTarget: "web/events",
  addEventListener: "web/events",
  removeEventListener: "web/events",
  dispatchEvent: "web/events",
  localStorage: "web/storage",
  sessionStorage: "web/storage",
  fetch: "web/fetch",
  Headers: "web/headers",
  Request: "web/messages",
  Response: "web/messages",
  AbortController: "web/abort",
  AbortSignal: "web/abort",
  crypto: "web/crypto",
};

/**
 * @param {Bridge} host
 * @param {Float64Array} shared
 * @param {(value: unknown) => boolean} isFulfilled
 */
export default function boot(host, shared, isFulfilled) {
  const { parse, stringify } = JSON;
  const [Cells, buffer] = [Float64Array, shared.buffer];
  /** @type {Record<string, any>} */
  const loaded = { __proto__: null, natives: { Date, Intl } };
  /** @type {Record<number, PromiseWithResolvers<any>>} */
  const awaited = Object.create(null);
  /** @type {Exports | undefined} */
  let exports;

  /** @type {ScriptRuntime} */
  const runtime = {
    host,
    startedAt: shared[NOW],
    now: () => shared[NOW],
    present: () => shared[NOW] + shared[CLOCK_LAG],
    use: (name) => (loaded[name] ??= host.script(name)(runtime)),
    isLoaded: (name) => name in loaded,
    // A rejection is left unhandled on purpose: the engine then throws it to the host, with its stack.
    settle(result, then, otherwise) {
      if (result !== undefined) shared[WAS_ASYNC] = 1;
      if (then === undefined && isFulfilled(result)) return;
      if (typeof result?.then !== "function") return then?.(result);
      shared[WAITING] = 1;
      /** @param {unknown} value */
      const finish = (value) => {
        shared[WAITING] = 0;
        then?.(value);
      };
      Promise.resolve(result).then(finish, otherwise && ((error) => finish(otherwise(error))));
    },
    deliver(result) {
      if (typeof result?.then === "function") Promise.resolve(result).then(runtime.deliver);
      else host.deliver(stringify(result) ?? null);
    },
    awaitReply(requestId) {
      awaited[requestId] = Promise.withResolvers();
      return awaited[requestId].promise;
    },
    forgetReply(requestId) {
      delete awaited[requestId];
    },
    setNextTimer(dueAt) {
      shared[NEXT_TIMER] = dueAt;
    },
    setOldestUnfinishedTimer(startedAt) {
      shared[OLDEST_UNFINISHED_TIMER] = startedAt;
    },

    setInTimer(isIn) {
      shared[IN_TIMER] = isIn ? 1 : 0;
    },

    isFulfilled,
    wasAsyncCell: () => new Cells(buffer, WAS_ASYNC * Cells.BYTES_PER_ELEMENT, 1),

    announce(type) {
      if (runtime.isLoaded("web/events") || `on${type}` in globalThis) runtime.use("web/events").announce(type);
    },
    ops: {
      /** @type {(level: string, message: unknown) => void} */
      log: (level, message) =>
        void host.log(
          String(level),
          typeof message === "string" ? message : runtime.use("runtime/console").format([message]),
        ),
      get permissions() {
        return runtime.use("runtime/permissions");
      },
    },
  };
  installGlobals(runtime);

  return {
    runtime,
    /** @param {() => Promise<Exports>} importer */
    load: (importer) =>
      runtime.settle(importer(), (namespace) => {
        exports = namespace;
        runtime.deliver(namespace.strategyMeta);
      }),
    exports: () => exports,
    announce: runtime.announce,
    timers: () => runtime.use("web/timers"),
    fireTimer: () => runtime.use("web/timers").fireEarliest(),
    /** @type {(requestId: number, json: string | null, refusal: string | null) => void} */
    reply(requestId, json, refusal) {
      const { resolve, reject } = awaited[requestId];
      delete awaited[requestId];
      if (json === null) reject(refusal);
      else resolve(parse(json));
    },
  };
}

/** @param {ScriptRuntime} runtime */
function installGlobals(runtime) {
  // Garbage collection is not repeatable, and a transfer would detach the buffers shared with the host.
  for (const name of ["WeakRef", "FinalizationRegistry"]) Reflect.deleteProperty(globalThis, name);
  for (const name of ["transfer", "transferToFixedLength"]) Reflect.deleteProperty(ArrayBuffer.prototype, name);
  Math.random = () => runtime.host.random();

  const { defineProperty } = Object;
  /** @type {(name: string, value: unknown) => unknown} */
  const define = (name, value) => {
    defineProperty(globalThis, name, { value, writable: true, configurable: true });
    return value;
  };
  define("ops", runtime.ops);
  define("self", globalThis);
  for (const [name, script] of Object.entries(LAZY_GLOBALS)) {
    defineProperty(globalThis, name, {
      configurable: true,
      get: () => define(name, runtime.use(script)[name]),
      set: (value) => define(name, value),
    });
  }
}
