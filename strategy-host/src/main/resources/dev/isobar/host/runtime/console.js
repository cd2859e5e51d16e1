// `console`, which writes to the session's log.

const MAX_DEPTH = 4;
const MAX_ITEMS = 100;

/** @param {ScriptRuntime} runtime */
export default function install(runtime) {
  /** @type {(level: string) => (...values: unknown[]) => void} */
  const at =
    (level) =>
    (...values) =>
      void runtime.host.log(level, format(values));
  const [debug, info, warn, error] = ["debug", "info", "warn", "error"].map(at);
  /** @type {Map<string, number>} */
  const counts = new Map();
  /** @type {Map<string, number>} */
  const timers = new Map();
  const timeLog = (label = "default") => info(`${label}: ${runtime.now() - (timers.get(label) ?? Number.NaN)} ms`);
  const console = {
    debug,
    info,
    warn,
    error,
    log: info,
    dir: info,
    table: info,
    group: info,
    groupEnd() {},
    /** @param {unknown[]} values */
    trace: (...values) => debug(new Error(format(values))),
    /** @type {(condition: unknown, ...values: unknown[]) => void} */
    assert(condition, ...values) {
      if (!condition) error("Assertion failed:", ...values);
    },
    count(label = "default") {
      counts.set(label, (counts.get(label) ?? 0) + 1);
      info(`${label}: ${counts.get(label)}`);
    },
    time: (label = "default") => void timers.set(label, runtime.now()),
    timeLog,
    timeEnd: timeLog,
  };
  return { console, format };
}

/** @param {unknown[]} values */
function format(values) {
  const [first, ...rest] = values;
  if (typeof first !== "string" || rest.length === 0) return values.map(plain).join(" ");
  const head = first.replace(/%[sdifoOjc%]/g, (directive) => {
    if (directive === "%%") return "%";
    if (rest.length === 0) return directive;
    const value = rest.shift();
    if (directive === "%c") return "";
    return directive === "%i" ? String(Math.trunc(Number(value))) : plain(value);
  });
  return [head, ...rest.map(plain)].join(" ");
}

/** @param {unknown} value */
function plain(value) {
  return typeof value === "string" ? value : inspect(value, []);
}

/** @type {(value: any, parents: unknown[]) => string} */
function inspect(value, parents) {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return `[Function ${value.name}]`;
  if (typeof value !== "object" || value === null) return String(value);
  if (value instanceof Error) return value.stack ?? String(value);
  if (value instanceof RegExp) return String(value);
  if (typeof value.toJSON === "function" && typeof value.toJSON() === "string") return value.toJSON();
  if (parents.includes(value)) return "[Circular]";
  if (parents.length > MAX_DEPTH) return Array.isArray(value) ? "[Array]" : "[Object]";

  /** @param {unknown} item */
  const inner = (item) => inspect(item, [...parents, value]);
  if (value instanceof Map) return list("Map {", value, ([key, item]) => `${inner(key)} => ${inner(item)}`, "}");
  if (value instanceof Set) return list("Set {", value, inner, "}");
  if (Array.isArray(value) || value.BYTES_PER_ELEMENT) return list("[", value, inner, "]");
  return list("{", Object.keys(value), (key) => `${key}: ${inner(value[key])}`, "}");
}

/** @type {(open: string, items: Iterable<any>, show: (item: any) => string, close: string) => string} */
function list(open, items, show, close) {
  const shown = [];
  for (const item of items) {
    if (shown.push(shown.length < MAX_ITEMS ? show(item) : "…") > MAX_ITEMS) break;
  }
  return shown.length === 0 ? open + close : `${open} ${shown.join(", ")} ${close}`;
}
