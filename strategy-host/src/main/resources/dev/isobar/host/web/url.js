// `URL`, after the WHATWG standard, but with no international domain names and no normalising of IP addresses.
// Permissions never rest on this parser: the host reads each URL again.

/** @type {Record<string, string | undefined>} */
const DEFAULT_PORTS = { "http:": "80", "https:": "443", "ws:": "80", "wss:": "443", "ftp:": "21", "file:": "" };
const REFERENCE = /^([a-z][a-z\d+.-]*:)?(?:\/\/([^/?#]*))?([^?#]*)(\?[^#]*)?(#.*)?$/is;
const AUTHORITY = /^(?:([^:]*)(?::(.*))?@)?(\[[\da-f:.]+\]|[^\0- #%/:<>?@[\\\]^|]*)(?::(\d*))?$/is;
const UNSAFE = {
  username: /[^!$-.0-9A-Z_a-z~]/gu,
  password: /[^!$-.0-9A-Z_a-z~]/gu,
  pathname: /[^!$-;=@-_a-z|~]/gu,
  search: /[^!$-&(-;=?-~]/gu,
  hash: /[^!#-;=?-_a-~]/gu,
};

/**
 * @typedef {Record<"protocol" | "hostname" | "port" | keyof typeof UNSAFE, string> & { hasAuthority: boolean }} Parts
 */

/** @param {ScriptRuntime} runtime */
export default function install(runtime) {
  const { URLSearchParams, attach, percentEncode } = runtime.use("web/search-params");

  /** @type {(parts: Parts) => Parts} */
  function escaped(parts) {
    const fields = Object.entries(UNSAFE).map(([name, unsafe]) => [
      name,
      percentEncode(Reflect.get(parts, name), unsafe),
    ]);
    return { ...parts, ...Object.fromEntries(fields) };
  }

  class URL {
    #parts;
    #params = new URLSearchParams();
    /** @type {(query: string) => void} */
    #setParams = attach(this.#params, (/** @type {string} */ query) => {
      this.#parts.search = query && `?${query}`;
    });

    /**
     * @param {unknown} url
     * @param {unknown} [base]
     */
    constructor(url, base) {
      this.#parts = escaped(parse(String(url), base === undefined ? undefined : parse(String(base))));
      this.#setParams(this.#parts.search);
    }

    /** @type {(url: unknown, base?: unknown) => URL | null} */
    static parse(url, base) {
      try {
        return new URL(url, base);
      } catch {
        return null;
      }
    }

    /** @type {(url: unknown, base?: unknown) => boolean} */
    static canParse(url, base) {
      return URL.parse(url, base) !== null;
    }

    static {
      /** @type {Record<string, (text: string) => string>} */
      const spelling = {
        protocol: (text) => text.replace(/:?$/, ":"),
        pathname: (text) => text.replace(/^\/?/, "/"),
        search: (text) => text.replace(/^\??(?=.)/s, "?"),
        hash: (text) => text.replace(/^#?(?=.)/s, "#"),
      };
      for (const name of ["protocol", "hostname", "port", ...Object.keys(UNSAFE)]) {
        Object.defineProperty(URL.prototype, name, {
          /** @this {URL} */
          get() {
            return Reflect.get(this.#parts, name).replace(/^[?#]$/, "");
          },
          /** @this {URL} */
          set(value) {
            this.#change({ [name]: (spelling[name] ?? String)(String(value)) });
          },
        });
      }
    }

    /**
     * As in a browser, a value that would make the URL invalid is ignored.
     * @param {Partial<Parts>} change
     */
    #change(change) {
      const changed = URL.parse(serialize(escaped({ ...this.#parts, ...change })));
      if (changed) this.href = changed.href;
    }

    get href() {
      return serialize(this.#parts);
    }

    set href(url) {
      this.#parts = new URL(url).#parts;
      this.#setParams(this.#parts.search);
    }

    get host() {
      return hostOf(this.#parts);
    }

    set host(host) {
      const [, hostname, port = this.#parts.port] = /^(.*?)(?::(\d+))?$/s.exec(host) ?? [];
      this.#change({ hostname, port });
    }

    get origin() {
      return DEFAULT_PORTS[this.#parts.protocol] ? `${this.#parts.protocol}//${this.host}` : "null";
    }

    get searchParams() {
      return this.#params;
    }

    toString() {
      return this.href;
    }

    toJSON() {
      return this.href;
    }
  }

  return { URL };
}

/** @type {(input: string, base?: Parts) => Parts} */
function parse(input, base) {
  const text = input.trim().replace(/[\t\n\r]/g, "");
  const protocol = REFERENCE.exec(text)?.[1]?.toLowerCase() ?? base?.protocol ?? "";
  const special = protocol in DEFAULT_PORTS;
  const slashed = special ? text.replace(/^[^?#]*/, (head) => head.replaceAll("\\", "/")) : text;
  const [, scheme, authority, path = "", query, hash = ""] = REFERENCE.exec(slashed) ?? [];
  const invalid = () => new TypeError(`Invalid URL: "${input}"`);

  if (!scheme && authority === undefined) {
    if (!base || (!base.hasAuthority && (path || query))) throw invalid();
    const pathname = path.startsWith("/") ? path : base.pathname.replace(/[^/]*$/, (last) => path || last);
    return { ...base, pathname: withoutDots(pathname), search: query ?? (path ? "" : base.search), hash };
  }
  const [whole, username = "", password = "", host = "", digits = ""] = AUTHORITY.exec(authority ?? "") ?? [];
  if (!protocol || whole === undefined || Number(digits) > 65535 || (DEFAULT_PORTS[protocol] && !host)) throw invalid();
  const port = digits && String(Number(digits));
  return {
    protocol,
    hasAuthority: authority !== undefined,
    username,
    password,
    hostname: special ? host.toLowerCase() : host,
    port: port === DEFAULT_PORTS[protocol] ? "" : port,
    pathname: withoutDots(special ? path || "/" : path),
    search: query ?? "",
    hash,
  };
}

/** @param {string} path */
function withoutDots(path) {
  if (!path.startsWith("/")) return path;
  const kept = [];
  const segments = path.slice(1).split("/");
  for (const [index, segment] of segments.entries()) {
    const dots = segment.replace(/%2e/gi, ".");
    if (dots === "..") kept.pop();
    if (dots !== "." && dots !== "..") kept.push(segment);
    else if (index === segments.length - 1) kept.push("");
  }
  return `/${kept.join("/")}`;
}

/** @param {Parts} parts */
function hostOf({ hostname, port }) {
  return port ? `${hostname}:${port}` : hostname;
}

/** @param {Parts} parts */
function serialize(parts) {
  const user = parts.password ? `${parts.username}:${parts.password}` : parts.username;
  const authority = parts.hasAuthority ? `//${user && `${user}@`}${hostOf(parts)}` : "";
  return parts.protocol + authority + parts.pathname + parts.search + parts.hash;
}
