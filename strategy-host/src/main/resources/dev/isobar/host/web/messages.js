// `Request` and `Response`, with whole bodies.

/** @typedef {{ method?: unknown, headers?: unknown, body?: unknown, signal?: unknown }} Options */
/** @typedef {{ url: string, method: string, headers: any, body: Uint8Array | null, signal: unknown }} Parts */

const METHOD = /^(?!(CONNECT|TRACE|TRACK)$)[\w!#$%&'*+.^`|~-]+$/i;
const USUAL_METHOD = /^(DELETE|GET|HEAD|OPTIONS|POST|PUT)$/i;
const TAKE_BODY = Symbol("takeBody");

/** @param {ScriptRuntime} runtime */
export default function install(runtime) {
  const { Headers } = runtime.use("web/headers");

  class Body {
    [TAKE_BODY]() {
      return /** @type {Uint8Array} */ (new Uint8Array());
    }

    async bytes() {
      return this[TAKE_BODY]().slice();
    }

    async arrayBuffer() {
      return this[TAKE_BODY]().slice().buffer;
    }

    async text() {
      return new TextDecoder().decode(this[TAKE_BODY]());
    }

    async json() {
      return JSON.parse(await this.text());
    }
  }

  /** @type {(request: Request) => Parts} */
  let partsOf;

  class Request extends Body {
    /** @type {Parts} */
    #parts;
    #used = false;
    /** @type {unknown} */
    #signal;

    static {
      partsOf = (request) => request.#parts;
    }

    /**
     * @param {unknown} input
     * @param {Options | null} [options]
     */
    constructor(input, options) {
      super();
      const source = input instanceof Request ? input : undefined;
      const parts = overlay(source ? source.#parts : plain(input), options);
      const { username, password } = new URL(parts.url);
      if (username || password) throw new TypeError("A request's URL cannot hold credentials: use a header");
      if (!METHOD.test(parts.method)) throw new TypeError(`"${parts.method}" is not a method that can be used`);
      if (parts.body && /^(GET|HEAD)$/.test(parts.method)) {
        throw new TypeError(`A ${parts.method} request cannot have a body`);
      }
      if (parts.signal != null) this.#signal = runtime.use("web/abort").following([parts.signal]);
      if (options?.body == null) source?.[TAKE_BODY]();
      this.#parts = parts;
    }

    get url() {
      return this.#parts.url;
    }

    get method() {
      return this.#parts.method;
    }

    get headers() {
      return this.#parts.headers;
    }

    get signal() {
      this.#signal ??= runtime.use("web/abort").following([]);
      return this.#signal;
    }

    get bodyUsed() {
      return this.#used;
    }

    clone() {
      const copy = new Request(this);
      this.#used = false;
      return copy;
    }

    [TAKE_BODY]() {
      if (this.#used) throw new TypeError("The request's body has already been used: clone the request first");
      this.#used = this.#parts.body !== null;
      return this.#parts.body ?? new Uint8Array();
    }

    get [Symbol.toStringTag]() {
      return "Request";
    }
  }

  /** Unlike the standard's, its body can be read any number of times. */
  class Response extends Body {
    #body;

    /**
     * @param {unknown} [body]
     * @param {{ status?: number, headers?: unknown, url?: string }} [options]
     */
    constructor(body, { status = 200, headers, url = "" } = {}) {
      super();
      this.#body = bytesOf(body ?? "");
      this.status = status;
      this.ok = status >= 200 && status < 300;
      this.headers = new Headers(headers);
      this.url = url;
    }

    clone() {
      return new Response(this.#body, this);
    }

    [TAKE_BODY]() {
      return this.#body;
    }
  }

  /** @type {(url: unknown) => Parts} */
  const plain = (url) => ({ url: new URL(String(url)).href, method: "GET", headers: {}, body: null, signal: null });

  /** @type {(parts: Parts, options?: Options | null) => Parts} */
  function overlay(parts, options) {
    const { method = parts.method, headers: given = parts.headers, signal = parts.signal, body } = options ?? {};
    const headers = new Headers(given);
    const type = body == null ? null : typeOf(body);
    if (type && !headers.has("content-type")) headers.set("content-type", type);
    return {
      url: parts.url,
      method: String(method).replace(USUAL_METHOD, (usual) => usual.toUpperCase()),
      headers,
      body: body == null ? parts.body : bytesOf(body).slice(),
      signal,
    };
  }

  return {
    Request,
    Response,
    /**
     * What `fetch` is to send. With a URL it checks less than a `Request` does, so that a GET may have a body.
     * @type {(input: unknown, options?: Options | null) => Parts}
     */
    toSend: (input, options) =>
      input instanceof Request ? partsOf(new Request(input, options)) : overlay(plain(input), options),
  };
}

/** @param {unknown} body */
function typeOf(body) {
  if (body instanceof ArrayBuffer || ArrayBuffer.isView(body)) return null;
  return body instanceof URLSearchParams
    ? "application/x-www-form-urlencoded;charset=UTF-8"
    : "text/plain;charset=UTF-8";
}

/** @param {unknown} body */
function bytesOf(body) {
  if (body instanceof ArrayBuffer) return new Uint8Array(body);
  if (ArrayBuffer.isView(body)) return new Uint8Array(body.buffer, body.byteOffset, body.byteLength);
  return new TextEncoder().encode(String(body));
}
