// Timers on the session's clock. The host is told when the earliest is due, and gives each a turn of its own.

/**
 * A signal's deadline has no id. `setAt` is the strategy's clock, which may have been behind the session's.
 * @typedef {{ id?: number, setAt?: number, dueAt: number, waitMs: number, repeats: boolean, run: () => unknown }} Timer
 */

/** @param {ScriptRuntime} runtime */
export default function install(runtime) {
  const limit = runtime.host.timerLimit();
  /** @type {Timer[]} earliest first, and in the order they were set */
  let timers = [];
  let lastId = 0;
  /** The past time, if any, whose timers count from the present. */
  let caughtUpAt = Number.NaN;
  /** @type {{ startedAt: number, result: unknown }[]} async callbacks that may have yet to return, oldest first */
  let unfinished = [];

  const publish = () => runtime.setNextTimer(timers[0]?.dueAt ?? Number.POSITIVE_INFINITY);

  /** @param {Timer} timer */
  function insert(timer) {
    timers.splice(timers.findLastIndex((other) => other.dueAt <= timer.dueAt) + 1, 0, timer);
    publish();
  }

  /** @param {(timer: Timer) => boolean} unwanted */
  function remove(unwanted) {
    timers = timers.filter((timer) => !unwanted(timer));
    publish();
  }

  /** @param {(timer: Timer) => number} dueAtOf */
  function reschedule(dueAtOf) {
    const all = timers;
    timers = [];
    for (const timer of all) insert({ ...timer, dueAt: dueAtOf(timer) });
  }

  /** @type {(repeats: boolean) => (callback: Function, delayMs?: unknown, ...values: unknown[]) => number} */
  const setter =
    (repeats) =>
    (callback, delayMs, ...values) => {
      requireFunction(callback);
      if (timers.length >= limit && timers.filter(({ id }) => id).length >= limit)
        runtime.host.fail(`Timer limit of ${limit} exceeded (isobar.strategies.limits.timers)`);
      // At least a millisecond, or a chain of timers would hold the clock still for ever.
      const waitMs = Math.min(Math.max(1, Math.ceil(Number(delayMs)) || 0), 2 ** 31 - 1);
      const run = () => callback(...values);
      const setAt = runtime.now();
      const dueAt = (setAt === caughtUpAt ? runtime.present() : setAt) + waitMs;
      insert({ id: ++lastId, setAt, dueAt, waitMs, repeats, run });
      return lastId;
    };

  /** @param {number} id */
  function clear(id) {
    if (id) remove((timer) => timer.id === id);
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

    /**
     * A signal's timer, which does not count towards the limit. Returns what cancels it.
     * @type {(dueAt: number, waitMs: number, run: () => void) => () => void}
     */
    setDeadline(dueAt, waitMs, run) {
      insert({ dueAt, waitMs, repeats: false, run });
      return () => remove((timer) => timer.run === run);
    },

    /** For a turn whose clock is in the past: the timers that it sets wait their whole time from the present. */
    countFromPresent() {
      caughtUpAt = runtime.now();
      reschedule(({ setAt, dueAt, waitMs }) => (setAt === caughtUpAt ? runtime.present() + waitMs : dueAt));
    },

    clockSetBack: () => reschedule(({ dueAt, waitMs }) => Math.min(dueAt, runtime.now() + waitMs)),
  };
}

/** @param {unknown} callback */
function requireFunction(callback) {
  if (typeof callback !== "function") throw new TypeError("The callback must be a function");
}
