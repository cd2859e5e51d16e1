// The way out of a test's sandbox. The other end is testing.js in Isobar's strategy host.

interface Runner {
  call(request: string): string;
  diff(actual: string, expected: string): string;
  define(name: string, ignore: boolean, only: boolean, body: () => unknown): void;
}

export const runner = (globalThis as unknown as Record<symbol, Runner>)[Symbol.for("isobar.test")];

/** Has the scenario kit do something. A refusal is thrown here, so that its stack leads to the test's line. */
export function call<Result>(name: string, scenario: number | null, values: unknown[]): Result {
  const reply: { result: Result; error?: string } = JSON.parse(
    runner.call(JSON.stringify({ name, scenario, values }, (key, value) => requireJson(name, key, value))),
  );
  if (reply.error !== undefined) throw new Error(`${name}: ${reply.error}`);
  return reply.result;
}

/** JSON would turn each of these into null or {} without a word. */
function requireJson(name: string, key: string, value: unknown): unknown {
  const isLost =
    ["function", "symbol", "bigint"].includes(typeof value) ||
    (typeof value === "number" && !Number.isFinite(value)) ||
    [Map, Set, Promise, RegExp].some((type) => value instanceof type);
  if (!isLost) return value;
  const kind = typeof value === "number" ? String(value) : `a ${Object(value).constructor.name}`;
  throw new TypeError(`${name}: ${/^\d+$/.test(key) ? "an argument" : key} is ${kind}, which is not JSON`);
}
