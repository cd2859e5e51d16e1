// Assertions, with the names and arguments of Deno's standard library. `message` is added to the failure's own.

import { equal, format } from "./equal.js";
import { runner } from "./runner.js";

export class AssertionError extends Error {
  override name = "AssertionError";
}

type Class<Instance> = abstract new (...values: never[]) => Instance;

function failure(what: string, message?: string, detail?: string): AssertionError {
  return new AssertionError(`${what}${message ? `: ${message}` : "."}${detail ? `\n\n${detail}` : ""}`);
}

function difference(actual: unknown, expected: unknown): string {
  const [left, right] = [actual, expected].map((value) =>
    typeof actual === "string" && typeof expected === "string"
      ? (value as string)
          .split(/(?<=\n)/)
          .map((line) => format(line))
          .join("\n")
      : format(value),
  );
  return left === right ? `They look alike, but are not the same:\n${left}` : runner.diff(left, right);
}

export function assert(condition: unknown, message?: string): asserts condition {
  if (!condition) throw failure(`Expected a true value, but got ${format(condition)}`, message);
}

export function assertFalse(condition: unknown, message?: string): void {
  if (condition) throw failure(`Expected a false value, but got ${format(condition)}`, message);
}

/** Compares deeply, as `equal` does. */
export function assertEquals<T>(actual: T, expected: T, message?: string): void {
  if (!equal(actual, expected)) throw failure("Values are not equal", message, difference(actual, expected));
}

export function assertNotEquals<T>(actual: T, expected: T, message?: string): void {
  if (equal(actual, expected)) throw failure("Expected the values to differ", message, `Both are ${format(actual)}`);
}

/** Compares with `Object.is`. */
export function assertStrictEquals<T>(actual: unknown, expected: T, message?: string): asserts actual is T {
  if (!Object.is(actual, expected)) {
    throw failure("Values are not strictly equal", message, difference(actual, expected));
  }
}

export function assertNotStrictEquals<T>(actual: T, expected: T, message?: string): void {
  if (Object.is(actual, expected)) throw failure("Expected two values, but got one", message, format(actual));
}

/** Without a tolerance, they may differ by one part in ten million of `expected`, or by 1e-7 if that is 0. */
export function assertAlmostEquals(actual: number, expected: number, tolerance?: number, message?: string): void {
  const allowed = tolerance ?? (Number.isFinite(expected) ? Math.abs(expected || 1) * 1e-7 : 0);
  const areNumbers = typeof actual === "number" && typeof expected === "number";
  if (areNumbers && (Object.is(actual, expected) || Math.abs(actual - expected) <= allowed)) return;
  throw failure(`Expected ${format(actual)} to be within ${allowed} of ${format(expected)}`, message);
}

/** An operator would take null or an empty list for 0. */
const hasOrder = (value: unknown) => value !== null && !Array.isArray(value);

function comparison(words: string, holds: <T>(actual: T, expected: T) => boolean) {
  return <T>(actual: T, expected: T, message?: string): void => {
    if (!hasOrder(actual) || !hasOrder(expected) || !holds(actual, expected))
      throw failure(`Expected ${format(actual)} to be ${words} ${format(expected)}`, message);
  };
}

export const assertGreater = comparison("greater than", (actual, expected) => actual > expected);
export const assertGreaterOrEqual = comparison("at least", (actual, expected) => actual >= expected);
export const assertLess = comparison("less than", (actual, expected) => actual < expected);
export const assertLessOrEqual = comparison("at most", (actual, expected) => actual <= expected);

export function assertExists<T>(actual: T, message?: string): asserts actual is NonNullable<T> {
  if (actual === undefined || actual === null) throw failure(`Expected a value, but got ${actual}`, message);
}

export function assertInstanceOf<T>(actual: unknown, type: Class<T>, message?: string): asserts actual is T {
  if (!(actual instanceof type)) throw failure(`Expected an instance of ${type.name}`, message, format(actual));
}

export function assertNotInstanceOf(actual: unknown, type: Class<unknown>, message?: string): void {
  if (actual instanceof type) throw failure(`Expected no instance of ${type.name}`, message, format(actual));
}

function requireText(actual: unknown, message?: string): void {
  if (typeof actual !== "string") throw failure(`Expected a string, but got ${format(actual)}`, message);
}

export function assertStringIncludes(actual: string, expected: string, message?: string): void {
  requireText(actual, message);
  if (!actual.includes(expected)) throw failure(`Expected ${format(actual)} to include ${format(expected)}`, message);
}

export function assertMatch(actual: string, expected: RegExp, message?: string): void {
  requireText(actual, message);
  // A search for nothing finds it anywhere.
  if (expected === undefined || actual.search(expected) < 0)
    throw failure(`Expected ${format(actual)} to match ${expected}`, message);
}

export function assertNotMatch(actual: string, expected: RegExp, message?: string): void {
  requireText(actual, message);
  if (actual.search(expected) >= 0) throw failure(`Expected ${format(actual)} not to match ${expected}`, message);
}

/** Each expected item must equal one of `actual`, in any order. */
export function assertArrayIncludes<T>(actual: ArrayLike<T>, expected: ArrayLike<T>, message?: string): void {
  if (typeof expected?.length !== "number" || typeof expected === "string") {
    throw new TypeError(`assertArrayIncludes takes a list of the expected items, not ${format(expected)}`);
  }
  const missing = Array.from(expected).filter((item) => !Array.from(actual).some((own) => equal(own, item)));
  if (missing.length > 0) {
    throw failure("Items are missing", message, `Missing: ${format(missing)}\nActual: ${format(actual)}`);
  }
}

/** Like `assertEquals`, but `actual` may have more keys at any depth, and its lists more items at their ends. */
export function assertObjectMatch(actual: object, expected: Record<PropertyKey, unknown>, message?: string): void {
  const part = partLike(actual, expected);
  if (!equal(part, expected)) throw failure("The object does not match", message, difference(part, expected));
}

function partLike(actual: unknown, expected: unknown): unknown {
  if (typeof actual !== "object" || actual === null || typeof expected !== "object" || expected === null) return actual;
  if (Array.isArray(actual) && Array.isArray(expected)) {
    return actual.slice(0, expected.length).map((item, index) => partLike(item, expected[index]));
  }
  if (Object.getPrototypeOf(expected) !== Object.prototype) return actual;
  const shared = Reflect.ownKeys(expected).filter((key) => key in actual);
  return Object.fromEntries(shared.map((key) => [key, partLike(Reflect.get(actual, key), Reflect.get(expected, key))]));
}

/** `includes` is a part of the error's own message, or a pattern for it. */
export function assertIsError<E extends Error = Error>(
  error: unknown,
  type?: Class<E>,
  includes?: string | RegExp,
  message?: string,
): asserts error is E {
  const flaw = flawOf(error, type, includes);
  if (flaw) throw failure(flaw, message);
}

function flawOf(error: unknown, type: Class<Error> = Error, includes: string | RegExp = ""): string | undefined {
  if (!(error instanceof type)) return `Expected an instance of ${type.name}, but got ${format(error)}`;
  const found = typeof includes === "string" ? error.message.includes(includes) : error.message.search(includes) >= 0;
  return found ? undefined : `Expected the message ${format(error.message)} to include ${format(includes)}`;
}

type Expectation = [typeOrMessage?: Class<Error> | string, includes?: string | RegExp, message?: string];

const messageOf = ([first, , message]: Expectation) => (typeof first === "string" ? first : message);

const unmet = (thrown: unknown, [type, includes]: Expectation) =>
  typeof type === "function" || includes !== undefined
    ? flawOf(thrown, typeof type === "function" ? type : Error, includes)
    : undefined;

/** Calling anything else would throw, and so seem to be what the test expects. */
function requireFunction(name: string, body: unknown): void {
  if (typeof body !== "function") throw new TypeError(`${name} takes a function, such as () => run()`);
}

/** Returns what was thrown. */
export function assertThrows(body: () => unknown, message?: string): unknown;
export function assertThrows<E extends Error>(
  body: () => unknown,
  type: Class<E>,
  includes?: string | RegExp,
  message?: string,
): E;
export function assertThrows(body: () => unknown, ...expectation: Expectation): unknown {
  requireFunction("assertThrows", body);
  try {
    body();
  } catch (thrown) {
    const flaw = unmet(thrown, expectation);
    if (flaw) throw failure(flaw, messageOf(expectation));
    return thrown;
  }
  throw failure("Expected the function to throw", messageOf(expectation));
}

/** Resolves to what the promise was rejected with. Await it. */
export function assertRejects(body: () => PromiseLike<unknown>, message?: string): Promise<unknown>;
export function assertRejects<E extends Error>(
  body: () => PromiseLike<unknown>,
  type: Class<E>,
  includes?: string | RegExp,
  message?: string,
): Promise<E>;
export function assertRejects(body: () => PromiseLike<unknown>, ...expectation: Expectation): Promise<unknown> {
  requireFunction("assertRejects", body);
  // After the wait, the stack no longer leads to the test's line.
  const { stack } = new Error();
  const late = (what: string) => Object.assign(failure(what, messageOf(expectation)), { stack });
  let promise: PromiseLike<unknown>;
  try {
    promise = body();
  } catch (thrown) {
    throw late(`Expected the function to reject, but it threw ${format(thrown)}`);
  }
  return Promise.resolve(promise).then(
    () => Promise.reject(late("Expected the function to reject")),
    (thrown) => {
      const flaw = unmet(thrown, expectation);
      return flaw ? Promise.reject(late(flaw)) : thrown;
    },
  );
}

export function fail(message?: string): never {
  throw failure("The test failed", message);
}

export function unreachable(message?: string): never {
  throw failure("This should not be reached", message);
}

export function unimplemented(message?: string): never {
  throw failure("This is not implemented", message);
}
