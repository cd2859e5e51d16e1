// Timers on the session's clock. The host is told when the earliest is due, and gives each a turn of its own.

/** @typedef {{ id: number, dueAt: number, waitMs: number, repeats: boolean, run: () => unknown }} Timer */

/** @param {ScriptRuntime} runtime */
export default function install(runtime) {
  const limit = runtime.host.timerLimit();
  /** @type {Timer[]} earliest first, and in the order they were set */
  let timers = [];
  let lastId = 0;
  /** @type {{ startedAt: number, result: unknown }[]} async callbacks that may have yet to return, oldest first */
  let unfinished = [];

  const publish = () => runtime.setNextTimer(timers[0]?.dueAt ?? Number.POSITIVE_INFINITY);

  /** @param {Timer} timer */
  function insert(timer) {
    timers.splice(timers.findLastIndex((other) => other.dueAt <= timer.dueAt) + 1, 0, timer);
    publish();
    return timer.id;
  }

  /** @type {(repeats: boolean) => (callback: Function, delayMs?: unknown, ...values: unknown[]) => number} */
  const setter =
    (repeats) =>
    (callback, delayMs, ...values) => {
      requireFunction(callback);
      if (timers.length >= limit)
        runtime.host.fail(`Timer limit of ${limit} exceeded (isobar.strategies.limits.timers)`);
      // At least a millisecond, or a chain of timers would hold the clock still for ever.
      const waitMs = Math.min(Math.max(1, Math.ceil(Number(delayMs)) || 0), 2 ** 31 - 1);
      const run = () => callback(...values);
      return insert({ id: ++lastId, dueAt: runtime.now() + waitMs, waitMs, repeats, run });
    };

  /** @param {number} id */
  function clear(id) {
    timers = timers.filter((timer) => timer.id !== id);
    publish();
  }

  function reviewUnfinished() {
    unfinished = unfinished.filter(({ result }) => !runtime.isFulfilled(result)).slice(-limit);
    runtime.setOldestUnfinishedTimer(unfinished[0]?.startedAt ?? Number.POSITIVE_INFINITY);
  }

  return {
    setTimeout: setter(false),
    setInterval: setter(true),
    clearTimeout: clear,
    clearInterval: clear,
    /** @param {() => void} callback */
    queueMicrotask(callback) {
      requireFunction(callback);
      Promise.resolve().then(() => callback());
    },
    fireEarliest() {
      const timer = timers.shift();
      if (timer?.repeats) insert({ ...timer, dueAt: Math.max(timer.dueAt, runtime.now()) + timer.waitMs });
      publish();
      runtime.setInTimer(true);
      const result = timer?.run();
      // A plain function may have resolved what a callback awaits, and then the rest of this turn is that callback.
      runtime.setInTimer(result instanceof Promise);
      if (result instanceof Promise) {
        unfinished.push({ startedAt: runtime.now(), result });
        reviewUnfinished();
      }
    },

    reviewUnfinished,

    clockSetBack() {
      const all = timers;
      timers = [];
      for (const timer of all) insert({ ...timer, dueAt: Math.min(timer.dueAt, runtime.now() + timer.waitMs) });
    },
  };
}

/** @param {unknown} callback */
function requireFunction(callback) {
  if (typeof callback !== "function") throw new TypeError("The callback must be a function");
}
