// The error type that the other web globals throw.

/** @type {Record<string, number>} The standard's old numbers, of the errors that are thrown here. */
const CODES = {
  InvalidCharacterError: 5,
  TypeMismatchError: 17,
  AbortError: 20,
  QuotaExceededError: 22,
  TimeoutError: 23,
  DataCloneError: 25,
};

export default function install() {
  class DOMException extends Error {
    constructor(message = "", name = "Error") {
      super(message);
      this.name = name;
    }

    get code() {
      return Object.hasOwn(CODES, this.name) ? CODES[this.name] : 0;
    }

    /** A strategy may give an error a code of its own. */
    set code(value) {
      Object.defineProperty(this, "code", { value, writable: true, enumerable: true, configurable: true });
    }
  }
  return { DOMException };
}
