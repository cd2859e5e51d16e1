// Deep equality, and the text of a value for a failure's message.

/** Deeply, and of the same class. NaN equals NaN, 0 equals -0, and the order of keys, maps and sets does not count. */
export function equal(actual: unknown, expected: unknown): boolean {
  return compare(actual, expected, []);
}

const isObject = (value: unknown): value is Record<PropertyKey, unknown> => typeof value === "object" && value !== null;

/** A comparison that is already under way is taken to hold, which ends a cycle. */
function compare(a: unknown, b: unknown, underWay: [object, object][]): boolean {
  if (a === b || Object.is(a, b)) return true;
  if (!isObject(a) || !isObject(b) || classOf(a) !== classOf(b) || isOpaque(a)) return false;
  if (underWay.some(([left, right]) => left === a && right === b)) return true;
  const inner = (left: unknown, right: unknown) => compare(left, right, [...underWay, [a, b]]);

  if (a instanceof Map || a instanceof Set) {
    const unmatched = [...(b as unknown as Iterable<unknown>)];
    const takeMatch = (item: unknown) => {
      const index = unmatched.findIndex((other) => inner(item, other));
      return index >= 0 && unmatched.splice(index, 1).length > 0;
    };
    return a.size === unmatched.length && [...a].every(takeMatch);
  }
  if (Array.isArray(a) && a.length !== b.length) return false;
  const keys = keysOf(a);
  return (
    hidden(a) === hidden(b) &&
    keys.length === keysOf(b).length &&
    keys.every((key) => Object.hasOwn(b, key) && inner(a[key], b[key]))
  );
}

const classOf = (value: object) => Object.getPrototypeOf(value) ?? Object.prototype;

const ITERATOR: object = Object.getPrototypeOf(Object.getPrototypeOf([].values()));

/** What they hold cannot be read, so two of them are never equal. */
const isOpaque = (value: object) =>
  [Promise, WeakMap, WeakSet, Request, Response, AbortController, AbortSignal].some((type) => value instanceof type) ||
  Object.prototype.isPrototypeOf.call(ITERATOR, value);

const keysOf = (value: object) =>
  Reflect.ownKeys(value).filter((key) => Object.prototype.propertyIsEnumerable.call(value, key));

/** What a built-in holds apart from its keys. */
function hidden(value: object): string | undefined {
  if (value instanceof ArrayBuffer) return new Uint8Array(value).join(" ");
  if (value instanceof DataView) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength).join(" ");
  if (Array.isArray(value) || classOf(value) === Object.prototype) return undefined;
  if (value instanceof Headers) return JSON.stringify([...value]);
  if (value instanceof Date) return value.toJSON() ?? "Invalid Date";
  const hasText = [RegExp, Error, URL, URLSearchParams, Number, String, Boolean].some((type) => value instanceof type);
  return hasText ? String(value) : undefined;
}

/** One item a line, with keys in order, so that a line diff of two values shows just where they differ. */
export function format(value: unknown, parents: unknown[] = []): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return `[Function ${value.name}]`;
  if (!isObject(value)) return Object.is(value, -0) ? "-0" : String(value);
  if (parents.includes(value)) return "[Circular]";

  const inner = (item: unknown) => format(item, [...parents, value]);
  const type: string = classOf(value).constructor?.name ?? "";
  if (value instanceof Map) return block("Map {", [...value].map(([k, v]) => `${inner(k)} => ${inner(v)}`).sort(), "}");
  if (value instanceof Set) return block("Set {", [...value].map(inner).sort(), "}");
  if ("BYTES_PER_ELEMENT" in value) return block(`${type} [`, Object.values(value).map(inner), "]");

  const fields = keysOf(value)
    .filter((key) => !(Array.isArray(value) && /^\d+$/.test(String(key))))
    .map((key) => `${typeof key === "string" && /^\w+$/.test(key) ? key : inner(key)}: ${inner(value[key])}`)
    .sort();
  if (Array.isArray(value))
    return block(type === "Array" ? "[" : `${type} [`, [...Array.from(value, inner), ...fields], "]");
  const text = hidden(value);
  if (text === undefined) return block(type === "Object" ? "{" : `${type} {`, fields, "}");
  return fields.length === 0 ? `${type}(${text})` : block(`${type}(${text}) {`, fields, "}");
}

function block(open: string, items: string[], close: string): string {
  if (items.length === 0) return open + close;
  return `${open}\n${items.map((item) => `  ${item.replaceAll("\n", "\n  ")},\n`).join("")}${close}`;
}
