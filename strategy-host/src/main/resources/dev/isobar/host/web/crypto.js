// `crypto`, with values that follow from the session's seed.

const MAX_BYTES = 65_536;
const INTEGER_ARRAY = /^(Big)?(Int|Uint)\d+(Clamped)?Array$/;

/** @param {ScriptRuntime} runtime */
export default function install(runtime) {
  /** @type {(message: string, name: string) => Error} */
  const failure = (message, name) => new (runtime.use("web/dom-exception").DOMException)(message, name);

  const crypto = {
    randomUUID: () => runtime.host.randomUuid(),

    /** @param {unknown} array */
    getRandomValues(array) {
      if (!ArrayBuffer.isView(array)) throw new TypeError("getRandomValues takes a typed array");
      if (!INTEGER_ARRAY.test(Reflect.get(array, Symbol.toStringTag))) {
        throw failure("getRandomValues takes an array of integers", "TypeMismatchError");
      }
      const { buffer, byteOffset, byteLength } = array;
      if (byteLength > MAX_BYTES) {
        throw failure(`getRandomValues fills at most ${MAX_BYTES} bytes, not ${byteLength}`, "QuotaExceededError");
      }
      const drawn = runtime.host.randomBytes(byteLength);
      const bytes = new Uint8Array(buffer, byteOffset, byteLength);
      for (let at = 0; at < byteLength; at++) bytes[at] = drawn.charCodeAt(at);
      return array;
    },
  };
  return { crypto };
}
