// The host's end of "#test". It runs before a test file's top level, and never in a strategy's sandbox.

/**
 * dev.isobar.host.runtime.ScriptedTest.TestBridge
 * @typedef {object} TestBridge
 * @property {(json: string) => string} call
 * @property {(actual: string, expected: string) => string} diff
 * @property {(name: string, ignore: boolean, only: boolean, stack: string) => void} defined
 * @property {() => void} passed
 * @property {(message: string, stack: string) => void} failed
 */

/** @param {TestBridge} host */
export default function install(host) {
  /** @type {(() => unknown)[]} */
  const bodies = [];
  let running = false;

  Object.defineProperty(globalThis, Symbol.for("isobar.test"), {
    value: Object.freeze({
      /** @param {string} json */
      call: (json) => host.call(json),
      /** @type {(actual: string, expected: string) => string} */
      diff: (actual, expected) => host.diff(actual, expected),
      /** @type {(name: string, ignore: boolean, only: boolean, body: () => unknown) => void} */
      define(name, ignore, only, body) {
        if (running)
          throw new Error("test() cannot be called inside a test. Use t.step(), or move it to the top level");
        bodies.push(body);
        host.defined(name, ignore, only, String(new Error().stack));
      },
    }),
  });

  /** @param {number} index */
  return async (index) => {
    running = true;
    try {
      await bodies[index]();
      host.passed();
    } catch (thrown) {
      if (thrown instanceof Error) host.failed(describe(thrown), framesOf(thrown));
      else host.failed(`The test threw ${JSON.stringify(thrown) ?? String(thrown)}, which is not an Error`, "");
    }
  };
}

/** @param {Error} error */
function describe(error) {
  const head = `${error.name}: ${error.message}`;
  return error.cause === undefined ? head : `${head}\nCaused by: ${error.cause}`;
}

/**
 * A stack begins with the message, which may quote another stack.
 * @param {Error} error
 */
function framesOf({ stack = "", message }) {
  const at = String(stack).indexOf(message);
  return at < 0 ? String(stack) : stack.slice(at + message.length);
}
