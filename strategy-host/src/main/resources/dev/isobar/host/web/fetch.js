// `fetch`, for whole bodies only. The host checks permissions, and brings the reply as an input of the session.

/** @param {ScriptRuntime} runtime */
export default function install(runtime) {
  const network = runtime.host.network();
  const base64 = runtime.use("web/base64");

  class Headers {
    /** @type {Map<string, string>} */
    #values = new Map();

    /** @param {any} [given] */
    constructor(given = {}) {
      for (const [name, value] of Symbol.iterator in given ? given : Object.entries(given)) this.append(name, value);
    }

    /** @type {(name: string, value: unknown) => void} */
    append(name, value) {
      this.set(name, this.has(name) ? `${this.get(name)}, ${value}` : value);
    }

    /** @type {(name: string, value: unknown) => void} */
    set(name, value) {
      this.#values.set(name.toLowerCase(), String(value).trim());
    }

    /** @param {string} name */
    get(name) {
      return this.#values.get(name.toLowerCase()) ?? null;
    }

    /** @param {string} name */
    has(name) {
      return this.get(name) !== null;
    }

    /** @param {string} name */
    delete(name) {
      this.#values.delete(name.toLowerCase());
    }

    /** @param {(value: string, name: string) => void} visit */
    forEach(visit) {
      for (const [name, value] of this) visit(value, name);
    }

    entries() {
      return [...this.#values].sort(([a], [b]) => (a < b ? -1 : 1)).values();
    }

    [Symbol.iterator]() {
      return this.entries();
    }
  }

  class Response {
    #body;

    /**
     * @param {unknown} [body]
     * @param {{ status?: number, headers?: unknown, url?: string }} [options]
     */
    constructor(body, { status = 200, headers, url = "" } = {}) {
      this.#body = bytesOf(body ?? "");
      this.status = status;
      this.ok = status >= 200 && status < 300;
      this.headers = new Headers(headers);
      this.url = url;
    }

    async bytes() {
      return this.#body.slice();
    }

    async arrayBuffer() {
      return this.#body.slice().buffer;
    }

    async text() {
      return new TextDecoder().decode(this.#body);
    }

    async json() {
      return JSON.parse(await this.text());
    }
  }

  /** @type {(url: unknown, options?: { method?: string, headers?: unknown, body?: unknown }) => Promise<Response>} */
  async function fetch(url, { method = "GET", headers: given, body } = {}) {
    const headers = new Headers(given);
    if (!headers.has("content-type")) {
      if (typeof body === "string") headers.set("content-type", "text/plain;charset=UTF-8");
      if (body instanceof URLSearchParams) headers.set("content-type", "application/x-www-form-urlencoded");
    }
    // Made now, so that its stack leads to the call.
    const failure = new TypeError("fetch failed");
    const sent = network.send(
      new URL(String(url)).href.replace(/#.*/s, ""),
      String(method).toUpperCase(),
      JSON.stringify(Object.fromEntries(headers)),
      body == null ? null : base64.encode(bytesOf(body)),
    );
    try {
      const reply = await (typeof sent === "string" ? Promise.reject(sent) : runtime.awaitReply(sent));
      return new Response(base64.decode(reply.bodyBase64), reply);
    } catch (reason) {
      failure.message = `fetch failed: ${reason}`;
      throw failure;
    }
  }

  return { fetch, Headers, Response };
}

/** @param {unknown} body */
function bytesOf(body) {
  if (body instanceof ArrayBuffer) return new Uint8Array(body);
  if (ArrayBuffer.isView(body)) return new Uint8Array(body.buffer, body.byteOffset, body.byteLength);
  return new TextEncoder().encode(String(body));
}
