// `AbortController` and `AbortSignal`.
//
// A signal is watched while it has a listener, a fetch or a watched dependant. Only then does it hold a timer or a place
// in its sources. Otherwise it works out whether it has aborted when it is asked. So a signal that has served its
// purpose costs no timer, and nothing refers to it.

/**
 * Why and when a signal aborted. At one time, a timeout comes before a call of `abort`.
 * @typedef {{ reason: unknown, atMs: number, order: number }} Cause
 */

/** @param {ScriptRuntime} runtime */
export default function install(runtime) {
  const { Event, EventTarget, followListeners } = runtime.use("web/events");
  const { DOMException } = runtime.use("web/dom-exception");
  let abortCount = 0;

  /** What lies behind a signal. */
  class State {
    /** @type {Cause | undefined} */
    #cause;
    /** @type {(() => void) | undefined} */
    #cancelTimer;
    #watched = false;
    #listened = false;
    /** @type {Set<() => void>} */
    #reactions = new Set();
    /** @type {Set<State>} */
    #dependants = new Set();
    /** @type {State[] | undefined} the signals that it follows, none of which follows another */
    sources;
    /** @type {{ dueAt: number, waitMs: number, reason: unknown } | undefined} */
    timeout;
    /** @type {AbortSignal} */
    signal = new AbortSignal(this);

    /** @returns {Cause | undefined} */
    cause() {
      if (this.#cause || this.#watched) return this.#cause;
      if (this.timeout) {
        const { waitMs, reason } = this.timeout;
        // The clock may have been set back.
        const dueAt = Math.min(this.timeout.dueAt, runtime.present() + waitMs);
        this.timeout.dueAt = dueAt;
        if (dueAt <= runtime.present()) this.#cause = { reason, atMs: dueAt, order: 0 };
      } else if (this.sources) {
        const causes = this.sources.flatMap((source) => source.cause() ?? []);
        this.#cause = causes.sort((a, b) => a.atMs - b.atMs || a.order - b.order)[0];
      }
      return this.#cause;
    }

    /** @param {unknown} reason */
    abort(reason = new DOMException("This operation was aborted", "AbortError")) {
      this.#signalAbort({ reason, atMs: runtime.present(), order: ++abortCount });
    }

    /** @param {Cause} cause */
    #signalAbort(cause) {
      if (this.#cause) return;
      const all = [this, ...this.#dependants];
      for (const state of all) state.#cause = cause;
      for (const state of all) {
        state.#review();
        for (const react of [...state.#reactions]) react();
        state.#reactions.clear();
        EventTarget.prototype.dispatchEvent.call(state.signal, new Event("abort"));
      }
    }

    /** @param {() => void} react */
    watch(react) {
      this.#reactions.add(react);
      this.#review();
      return () => {
        this.#reactions.delete(react);
        this.#review();
      };
    }

    /** @param {boolean} listened */
    setListened(listened) {
      this.#listened = listened;
      this.#review();
    }

    #review() {
      const watched = !this.cause() && (this.#listened || this.#reactions.size + this.#dependants.size > 0);
      if (watched === this.#watched) return;
      this.#watched = watched;
      for (const source of this.sources ?? []) {
        if (watched) source.#dependants.add(this);
        else source.#dependants.delete(this);
        source.#review();
      }
      if (!watched) this.#cancelTimer?.();
      else if (this.timeout) {
        const { dueAt, waitMs, reason } = this.timeout;
        const expire = () => this.#signalAbort({ reason, atMs: dueAt, order: 0 });
        this.#cancelTimer = runtime.use("web/timers").setDeadline(dueAt, waitMs, expire);
      }
    }
  }

  /** @type {(value: any) => State | undefined} */
  let stateOf;

  class AbortSignal extends EventTarget {
    #state;
    /** @type {Function | null} */
    #onabort = null;
    /** @param {unknown} event */
    #callOnabort = (event) => this.#onabort?.(event);

    static {
      stateOf = (value) => (Object(value) === value && #state in value ? value.#state : undefined);
    }

    /** @param {State} state */
    constructor(state) {
      if (!(state instanceof State)) throw new TypeError("Illegal constructor: use an AbortController");
      super();
      this.#state = state;
      followListeners(this, "abort", (/** @type {boolean} */ any) => state.setListened(any));
    }

    /** @param {unknown} [reason] */
    static abort(reason) {
      const state = new State();
      state.abort(reason);
      return state.signal;
    }

    /** @param {unknown} ms */
    static timeout(ms) {
      const wholeMs = Math.trunc(Number(ms));
      if (!(wholeMs >= 0 && wholeMs <= Number.MAX_SAFE_INTEGER)) {
        throw new TypeError(`AbortSignal.timeout takes milliseconds, zero or more, and was given ${String(ms)}`);
      }
      const state = new State();
      const waitMs = Math.max(1, wholeMs);
      // Made now, so that its stack leads to the call.
      const reason = new DOMException("The operation was aborted due to timeout", "TimeoutError");
      state.timeout = { dueAt: runtime.present() + waitMs, waitMs, reason };
      return state.signal;
    }

    /** @param {Iterable<unknown>} signals */
    static any(signals) {
      return following([...signals]);
    }

    get aborted() {
      return this.#state.cause() !== undefined;
    }

    get reason() {
      return this.#state.cause()?.reason;
    }

    throwIfAborted() {
      if (this.aborted) throw this.reason;
    }

    get onabort() {
      return this.#onabort;
    }

    set onabort(handler) {
      this.#onabort = typeof handler === "function" ? handler : null;
      if (this.#onabort) super.addEventListener("abort", this.#callOnabort);
      else super.removeEventListener("abort", this.#callOnabort);
    }

    get [Symbol.toStringTag]() {
      return "AbortSignal";
    }
  }

  class AbortController {
    #state = new State();

    constructor() {
      allowWholeTime();
    }

    get signal() {
      return this.#state.signal;
    }

    /** @param {unknown} [reason] */
    abort(reason) {
      this.#state.abort(reason);
    }

    get [Symbol.toStringTag]() {
      return "AbortController";
    }
  }

  /** A repeated callback's clock is in the past, but its request leaves now, so the timer that aborts it counts from now. */
  function allowWholeTime() {
    if (runtime.present() > runtime.now()) runtime.use("web/timers").countFromPresent();
  }

  /** @param {unknown} signal */
  function required(signal) {
    const state = stateOf(signal);
    if (state) return state;
    const advice = signal instanceof AbortController ? ": pass the controller's signal" : "";
    throw new TypeError(`A signal must be an AbortSignal${advice}`);
  }

  /** @param {unknown[]} signals */
  function following(signals) {
    const given = signals.map(required);
    const first = given.find((source) => source.cause());
    const state = new State();
    if (first) state.abort(first.cause()?.reason);
    else state.sources = [...new Set(given.flatMap((source) => source.sources ?? source))];
    return state.signal;
  }

  /** An object that a strategy has made itself to stand for a signal, as it had to in release 0.1.0. */
  const isImitation = (/** @type {unknown} */ signal) =>
    Object(signal) === signal && !stateOf(signal) && !(signal instanceof AbortController);

  return {
    AbortController,
    AbortSignal,
    allowWholeTime,
    following,
    isImitation,
    /** @param {any} signal */
    throwIfAborted(signal) {
      if (!isImitation(signal)) required(signal).signal.throwIfAborted();
      else if (signal.aborted) AbortSignal.abort(signal.reason).throwIfAborted();
    },
    /**
     * Calls `react` when the signal aborts, ahead of its listeners. Returns what ends the watch.
     * @type {(signal: any, react: (reason: unknown) => void) => () => void}
     */
    watch(signal, react) {
      if (!isImitation(signal)) return required(signal).watch(() => react(signal.reason));
      const listener = () => react(AbortSignal.abort(signal.reason).reason);
      signal.addEventListener?.("abort", listener);
      return () => signal.removeEventListener?.("abort", listener);
    },
  };
}
