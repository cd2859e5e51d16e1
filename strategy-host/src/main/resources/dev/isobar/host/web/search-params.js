// `URLSearchParams`, and the percent-encoding that it shares with `URL`.

export default function install() {
  /** @type {(params: URLSearchParams, onChange: (query: string) => void) => (query: string) => void} */
  let attach = () => () => {};

  class URLSearchParams {
    /** @type {string[][]} */
    #pairs;
    /** @type {((query: string) => void) | undefined} */
    #onChange;

    static {
      // Ties the parameters to a URL. Returns the function through which the URL replaces them.
      attach = (params, onChange) => {
        params.#onChange = onChange;
        return (query) => {
          params.#pairs = parse(query);
        };
      };
    }

    /** @param {any} [given] */
    constructor(given = "") {
      if (typeof given !== "object" || given === null) this.#pairs = parse(String(given));
      else this.#pairs = Array.from(Symbol.iterator in given ? given : Object.entries(given), toPair);
    }

    /** @param {string[][]} pairs */
    #replace(pairs) {
      this.#pairs = pairs;
      this.#onChange?.(this.toString());
    }

    get size() {
      return this.#pairs.length;
    }

    /** @type {(name: unknown, value: unknown) => void} */
    append(name, value) {
      this.#pairs.push(toPair([name, value]));
      this.#replace(this.#pairs);
    }

    /** @type {(name: unknown, value: unknown) => void} */
    set(name, value) {
      const first = this.#pairs.findIndex(matching(name));
      const others = this.#pairs.filter((pair) => !matching(name)(pair));
      this.#replace(others.toSpliced(first < 0 ? others.length : first, 0, toPair([name, value])));
    }

    /** @type {(name: unknown, value?: unknown) => void} */
    delete(name, value) {
      this.#replace(this.#pairs.filter((pair) => !matching(name, value)(pair)));
    }

    sort() {
      this.#replace(this.#pairs.toSorted(([a], [b]) => Number(a > b) - Number(a < b)));
    }

    /** @param {unknown} name */
    get(name) {
      return this.getAll(name)[0] ?? null;
    }

    /** @param {unknown} name */
    getAll(name) {
      return this.#pairs.filter(matching(name)).map(([, value]) => value);
    }

    /** @type {(name: unknown, value?: unknown) => boolean} */
    has(name, value) {
      return this.#pairs.some(matching(name, value));
    }

    /** @param {(value: string, name: string, params: URLSearchParams) => void} visit */
    forEach(visit) {
      for (const [name, value] of this.#pairs) visit(value, name, this);
    }

    entries() {
      return this.#pairs.map(toPair).values();
    }

    keys() {
      return this.#pairs.map(([name]) => name).values();
    }

    values() {
      return this.#pairs.map(([, value]) => value).values();
    }

    [Symbol.iterator]() {
      return this.entries();
    }

    toString() {
      /** @param {string} text */
      const encode = (text) => percentEncode(text, /[^\w*\-. ]/gu).replaceAll(" ", "+");
      return this.#pairs.map((pair) => pair.map(encode).join("=")).join("&");
    }
  }

  return { URLSearchParams, attach, percentEncode };
}

/** @type {(name: unknown, value?: unknown) => (pair: string[]) => boolean} */
const matching = (name, value) => (pair) =>
  pair[0] === String(name) && (value === undefined || pair[1] === String(value));

/** @param {any} given */
function toPair(given) {
  const pair = Array.from(given, String);
  if (pair.length !== 2) throw new TypeError("Each parameter must be a name and a value");
  return pair;
}

/** @param {string} query */
function parse(query) {
  const fields = query.replace(/^\?/, "").split("&").filter(Boolean);
  return fields.map((field) => {
    const [name, ...value] = field.replaceAll("+", " ").split("=");
    return [percentDecode(name), percentDecode(value.join("="))];
  });
}

/** @type {(text: string, unsafe: RegExp) => string} */
function percentEncode(text, unsafe) {
  /** @param {number} byte */
  const escaped = (byte) => `%${byte.toString(16).toUpperCase().padStart(2, "0")}`;
  return text.replace(unsafe, (character) => Array.from(new TextEncoder().encode(character), escaped).join(""));
}

/** @param {string} text */
function percentDecode(text) {
  return text.replace(/(%[\da-f]{2})+/gi, (run) =>
    new TextDecoder().decode(Uint8Array.from(run.slice(1).split("%"), (hex) => Number.parseInt(hex, 16))),
  );
}
