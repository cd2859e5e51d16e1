// `structuredClone`, for the types of the language itself.

const ERRORS = [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError];

/** @param {ScriptRuntime} runtime */
export default function install(runtime) {
  /** @type {(value: any, copies: Map<unknown, unknown>) => any} */
  function clone(value, copies) {
    if (isUncloneable(value)) {
      const { DOMException } = runtime.use("web/dom-exception");
      throw new DOMException(`A ${value.constructor?.name ?? typeof value} cannot be cloned`, "DataCloneError");
    }
    if (typeof value !== "object" || value === null) return value;
    if (copies.has(value)) return copies.get(value);

    /** @param {unknown} item */
    const inner = (item) => clone(item, copies);
    const copy = shell(value, inner);
    copies.set(value, copy);
    if (value instanceof Map) for (const [key, item] of value) copy.set(inner(key), inner(item));
    else if (value instanceof Set) for (const item of value) copy.add(inner(item));
    else if (Array.isArray(value) || copy.constructor === Object) {
      for (const key of Object.keys(value)) {
        const property = { value: inner(value[key]), writable: true, enumerable: true, configurable: true };
        Object.defineProperty(copy, key, property);
      }
    }
    return copy;
  }

  return { structuredClone: (/** @type {unknown} */ value) => clone(value, new Map()) };
}

/** @param {unknown} value */
function isUncloneable(value) {
  if (typeof value === "function" || typeof value === "symbol") return true;
  return value instanceof Promise || value instanceof WeakMap || value instanceof WeakSet;
}

/**
 * A copy of a value that holds no others, or an empty container of the same kind.
 * @type {(value: any, clone: (item: unknown) => any) => any}
 */
function shell(value, clone) {
  if (Array.isArray(value)) return new Array(value.length);
  if (value instanceof Map) return new Map();
  if (value instanceof Set) return new Set();
  if (value instanceof Date) return new Date(value.getTime());
  if (value instanceof RegExp) return new RegExp(value.source, value.flags);
  if (value instanceof ArrayBuffer) return value.slice(0);
  if (ArrayBuffer.isView(value)) {
    const length = Reflect.get(value, "length") ?? value.byteLength;
    return Reflect.construct(value.constructor, [clone(value.buffer), value.byteOffset, length]);
  }
  if (value instanceof Error) {
    const type = ERRORS.find(({ name }) => name === value.name) ?? Error;
    return Object.defineProperty(new type(value.message), "stack", { value: value.stack });
  }
  if (value instanceof Number || value instanceof String || value instanceof Boolean) return Object(value.valueOf());
  return {};
}
