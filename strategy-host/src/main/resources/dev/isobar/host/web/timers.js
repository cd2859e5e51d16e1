// Timers on the session's clock. The host is told when the earliest is due, and gives each a turn of its own.

/** @typedef {{ id: number, dueAt: number, waitMs: number, repeats: boolean, run: () => unknown }} Timer */

/** @param {Kernel} kernel */
export default function install(kernel) {
  const limit = kernel.host.timerLimit();
  /** @type {Timer[]} earliest first, and in the order they were set */
  let timers = [];
  let lastId = 0;
  /** @type {{ startedAt: number, result: unknown }[]} async callbacks that may have yet to return, oldest first */
  let unfinished = [];

  const publish = () => kernel.setNextTimer(timers[0]?.dueAt ?? Number.POSITIVE_INFINITY);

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
        kernel.host.fail(`Timer limit of ${limit} exceeded (isobar.strategies.limits.timers)`);
      // At least a millisecond, or a chain of timers would hold the clock still for ever.
      const waitMs = Math.min(Math.max(1, Math.ceil(Number(delayMs)) || 0), 2 ** 31 - 1);
      const run = () => callback(...values);
      return insert({ id: ++lastId, dueAt: kernel.now() + waitMs, waitMs, repeats, run });
    };

  /** @param {number} id */
  function clear(id) {
    timers = timers.filter((timer) => timer.id !== id);
    publish();
  }

  function reviewUnfinished() {
    unfinished = unfinished.filter(({ result }) => !kernel.isFulfilled(result)).slice(-limit);
    kernel.setOldestUnfinishedTimer(unfinished[0]?.startedAt ?? Number.POSITIVE_INFINITY);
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
      if (timer?.repeats) insert({ ...timer, dueAt: Math.max(timer.dueAt, kernel.now()) + timer.waitMs });
      publish();
      kernel.setInTimer(true);
      const result = timer?.run();
      // After a plain function, what follows in this turn may be a callback that was asleep.
      kernel.setInTimer(result instanceof Promise);
      if (result instanceof Promise) {
        unfinished.push({ startedAt: kernel.now(), result });
        reviewUnfinished();
      }
    },

    reviewUnfinished,

    clockSetBack() {
      const all = timers;
      timers = [];
      for (const timer of all) insert({ ...timer, dueAt: Math.min(timer.dueAt, kernel.now() + timer.waitMs) });
    },
  };
}

/** @param {unknown} callback */
function requireFunction(callback) {
  if (typeof callback !== "function") throw new TypeError("The callback must be a function");
}
