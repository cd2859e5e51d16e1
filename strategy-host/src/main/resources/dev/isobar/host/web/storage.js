// `localStorage` and `sessionStorage`. The host holds the items, so saving them runs no script.

/** @param {ScriptRuntime} runtime */
export default function install(runtime) {
  /** @param {HostStorage} items */
  function storage(items) {
    const methods = {
      get length() {
        return items.size();
      },
      key: (/** @type {unknown} */ index) => items.key(Number(index) | 0),
      getItem: (/** @type {unknown} */ key) => items.get(String(key)),
      /** @type {(key: unknown, value: unknown) => void} */
      setItem(key, value) {
        const refusal = items.set(String(key), String(value));
        if (refusal !== null) throw new (runtime.use("web/dom-exception").DOMException)(refusal, "QuotaExceededError");
      },
      removeItem: (/** @type {unknown} */ key) => void items.remove(String(key)),
      clear: () => void items.clear(),
    };

    // Items are also properties: `localStorage.count = 1`.
    return new Proxy(Object.create(methods), {
      get: (_, key) => (key in methods ? Reflect.get(methods, key) : (methods.getItem(key) ?? undefined)),
      has: (_, key) => key in methods || methods.getItem(key) !== null,
      set(_, key, value) {
        methods.setItem(key, value);
        return true;
      },
      deleteProperty(_, key) {
        methods.removeItem(key);
        return true;
      },
      ownKeys: () => Array.from({ length: items.size() }, (_, index) => String(items.key(index))),
      getOwnPropertyDescriptor(_, key) {
        const value = methods.getItem(key);
        return value === null ? undefined : { value, writable: true, enumerable: true, configurable: true };
      },
    });
  }

  return { localStorage: storage(runtime.host.storage(true)), sessionStorage: storage(runtime.host.storage(false)) };
}
