// Events without a tree: no capture and no bubbling. A listener that throws crashes the session, like any other code.

/** @typedef {((event: any) => void) | { handleEvent(event: any): void }} Listener */

/** @param {ScriptRuntime} runtime */
export default function install(runtime) {
  class Event {
    /** @type {unknown} */
    target = null;
    /** @type {unknown} */
    currentTarget = null;
    defaultPrevented = false;
    cancelBubble = false;

    /** @param {string} type */
    constructor(type, { cancelable = false, bubbles = false } = {}) {
      this.type = String(type);
      this.cancelable = cancelable;
      this.bubbles = bubbles;
      this.timeStamp = performance.now();
    }

    preventDefault() {
      this.defaultPrevented = this.cancelable;
    }

    stopPropagation() {}

    stopImmediatePropagation() {
      this.cancelBubble = true;
    }
  }

  class CustomEvent extends Event {
    /**
     * @param {string} type
     * @param {{ detail?: unknown, cancelable?: boolean }} [options]
     */
    constructor(type, options) {
      super(type, options);
      this.detail = options?.detail ?? null;
    }
  }

  /** @type {(target: EventTarget, type: string, tell: (hasListeners: boolean) => void) => void} */
  let followListeners;

  class EventTarget {
    /** @type {Map<string, Map<Listener, { once: boolean, endWatch?: () => void }>>} */
    #listeners = new Map();
    /** @type {{ type: string, tell: (hasListeners: boolean) => void } | undefined} */
    #follower;

    static {
      followListeners = (target, type, tell) => {
        target.#follower = { type, tell };
      };
    }

    /** @type {(type: string, listener: Listener | null, options?: { once?: boolean, signal?: any }) => void} */
    addEventListener(type, listener, options) {
      const listeners = this.#listeners.get(type) ?? new Map();
      this.#listeners.set(type, listeners);
      const signal = options?.signal;
      if (!listener || listeners.has(listener) || signal?.aborted) return;
      const endWatch = signal ? runtime.use("web/abort").watch(signal, () => this.#remove(type, listener)) : undefined;
      listeners.set(listener, { once: Boolean(options?.once), endWatch });
      if (this.#follower?.type === type) this.#follower.tell(true);
    }

    /** @type {(type: string, listener: Listener) => void} */
    removeEventListener(type, listener) {
      this.#remove(type, listener);
    }

    /** @type {(type: string, listener: Listener) => void} */
    #remove(type, listener) {
      const listeners = this.#listeners.get(type);
      listeners?.get(listener)?.endWatch?.();
      if (listeners?.delete(listener) && this.#follower?.type === type) this.#follower.tell(listeners.size > 0);
    }

    /** @param {Event} event */
    dispatchEvent(event) {
      if (!(event instanceof Event)) throw new TypeError("dispatchEvent takes an Event");
      const target = this === globalTarget ? globalThis : this;
      const listeners = this.#listeners.get(event.type) ?? new Map();
      Object.assign(event, { target, currentTarget: target, cancelBubble: false });
      for (const [listener, { once }] of [...listeners]) {
        if (event.cancelBubble || !listeners.has(listener)) continue;
        if (once) this.#remove(event.type, listener);
        if (typeof listener === "function") listener.call(target, event);
        else listener.handleEvent(event);
      }
      event.currentTarget = null;
      return !event.defaultPrevented;
    }
  }

  const globalTarget = new EventTarget();
  return {
    Event,
    CustomEvent,
    EventTarget,
    followListeners,
    addEventListener: globalTarget.addEventListener.bind(globalTarget),
    removeEventListener: globalTarget.removeEventListener.bind(globalTarget),
    dispatchEvent: globalTarget.dispatchEvent.bind(globalTarget),
    /** @param {string} type */
    announce(type) {
      const event = new Event(type);
      globalTarget.dispatchEvent(event);
      Reflect.get(globalThis, `on${type}`)?.(event);
    },
  };
}
