// Events without a tree: no capture and no bubbling. A listener that throws crashes the session, like any other code.

/** @typedef {((event: any) => void) | { handleEvent(event: any): void }} Listener */

export default function install() {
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

  class EventTarget {
    /** @type {Map<string, Map<Listener, { once: boolean }>>} */
    #listeners = new Map();

    /** @type {(type: string, listener: Listener | null, options?: { once?: boolean }) => void} */
    addEventListener(type, listener, options) {
      const listeners = this.#listeners.get(type) ?? new Map();
      this.#listeners.set(type, listeners);
      if (listener && !listeners.has(listener)) listeners.set(listener, { once: Boolean(options?.once) });
    }

    /** @type {(type: string, listener: Listener) => void} */
    removeEventListener(type, listener) {
      this.#listeners.get(type)?.delete(listener);
    }

    /** @param {Event} event */
    dispatchEvent(event) {
      if (!(event instanceof Event)) throw new TypeError("dispatchEvent takes an Event");
      const target = this === globalTarget ? globalThis : this;
      const listeners = this.#listeners.get(event.type) ?? new Map();
      Object.assign(event, { target, currentTarget: target, cancelBubble: false });
      for (const [listener, { once }] of [...listeners]) {
        if (event.cancelBubble || !listeners.has(listener)) continue;
        if (once) listeners.delete(listener);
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
