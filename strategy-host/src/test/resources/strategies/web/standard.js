// What the WHATWG standards fix, in code that any runtime can run. Each case is what to try, and what must come of it.
const URL_A = "https://granted.test/a";
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const post = (options) => new Request(URL_A, { method: "post", body: '{"a":1}', ...options });
const about = (error) => [error instanceof DOMException, error instanceof Error, error.name, error.code];

const cases = {
  "a request's defaults": [
    () => {
      const { url, method, bodyUsed, signal, headers } = new Request(new URL("HTTPS://Granted.test:443/a#b"));
      return [url, method, bodyUsed, signal.aborted, [...headers]];
    },
    ["https://granted.test/a#b", "GET", false, false, []],
  ],
  "only the usual methods are upper-cased": [
    () => [post().method, post({ method: "report" }).method],
    ["POST", "report"],
  ],
  "a body sets the type": [
    () =>
      [
        {},
        { body: new URLSearchParams("a=1") },
        { body: new Uint8Array(1) },
        { headers: { "Content-Type": "a/b" } },
      ].map((options) => post(options).headers.get("content-type")),
    ["text/plain;charset=UTF-8", "application/x-www-form-urlencoded;charset=UTF-8", null, "a/b"],
  ],
  "a body is copied": [
    async () => {
      const bytes = new Uint8Array([1, 2, 3]);
      const request = post({ body: bytes.subarray(1) });
      bytes.fill(0);
      return [...new Uint8Array(await request.arrayBuffer())];
    },
    [2, 3],
  ],
  "a clone has its own body and headers": [
    async () => {
      const request = post();
      const clone = request.clone();
      clone.headers.set("x", "1");
      return [await clone.json(), request.bodyUsed, await request.text(), request.bodyUsed, request.headers.has("x")];
    },
    [{ a: 1 }, false, '{"a":1}', true, false],
  ],
  "options replace the source's, whose body moves": [
    async () => {
      const source = post({ headers: { x: "1" } });
      const request = new Request(source, { method: "PUT", headers: { y: "2" } });
      return [request.method, [...request.headers.keys()], await request.text(), source.bodyUsed];
    },
    ["PUT", ["y"], '{"a":1}', true],
  ],
  "reading uses up nothing where there is no body": [
    async () => {
      const request = new Request(URL_A);
      return [await request.text(), await request.text(), request.bodyUsed];
    },
    ["", "", false],
  ],
  "a body cannot be read twice": [
    async () => {
      const request = post();
      await request.text();
      await request.text();
    },
    "TypeError",
  ],
  "a used request cannot be cloned": [
    async () => {
      const request = post();
      await request.text();
      request.clone();
    },
    "TypeError",
  ],
  "a GET has no body": [() => post({ method: "GET" }), "TypeError"],
  "a forbidden method": [() => post({ method: "trace" }), "TypeError"],
  "a relative URL": [() => new Request("/a"), "TypeError"],
  "credentials in the URL": [() => new Request("https://a:b@granted.test/"), "TypeError"],
  "a controller for a signal": [() => fetch(URL_A, { signal: new AbortController() }), "TypeError"],
  "a request follows its signal": [
    () => {
      const controller = new AbortController();
      const request = post({ signal: controller.signal });
      const all = [request.clone(), new Request(request, { signal: null }), request];
      controller.abort("enough");
      return [request.signal === controller.signal, ...all.map(({ signal }) => signal.reason ?? null)];
    },
    [false, "enough", null, "enough"],
  ],
  "an aborted signal stops a fetch": [() => fetch(post({ signal: AbortSignal.abort() })), "AbortError"],
  "abort tells each listener once, in order": [
    () => {
      const controller = new AbortController();
      const { signal } = controller;
      const heard = [];
      signal.addEventListener("abort", (event) => heard.push([event.type, event.target === signal, signal.aborted]));
      signal.onabort = () => heard.push("replaced");
      signal.addEventListener("abort", () => heard.push("last"));
      signal.onabort = function () {
        heard.push(this === signal);
      };
      controller.abort();
      controller.abort("again");
      return [heard, about(signal.reason)];
    },
    [
      [["abort", true, true], true, "last"],
      [true, true, "AbortError", 20],
    ],
  ],
  "any value is a reason": [() => [0, null, ""].map((reason) => AbortSignal.abort(reason).reason), [0, null, ""]],
  throwIfAborted: [() => AbortSignal.abort(new RangeError()).throwIfAborted(), "RangeError"],
  "a signal has no constructor": [() => new AbortSignal(), "TypeError"],
  "a timeout that nothing listens to": [
    async () => {
      const signal = AbortSignal.timeout(100);
      const before = signal.aborted;
      await sleep(200);
      signal.onabort = () => {
        throw new Error("told late");
      };
      await sleep(10);
      return [before, signal.aborted, about(signal.reason)];
    },
    [false, true, [true, true, "TimeoutError", 23]],
  ],
  "a timeout wakes its listener": [
    () => new Promise((resolve) => AbortSignal.timeout(0).addEventListener("abort", ({ type }) => resolve(type))),
    "abort",
  ],
  "a timeout needs a time": [() => AbortSignal.timeout(), "TypeError"],
  "any takes the first to abort": [
    async () => {
      const [a, b, late] = [new AbortController(), new AbortController(), new AbortController()];
      const either = AbortSignal.any([a.signal, b.signal]);
      const timeout = AbortSignal.timeout(20);
      const timed = AbortSignal.any([late.signal, AbortSignal.any([timeout])]);
      b.abort("b");
      a.abort("a");
      await sleep(100);
      late.abort();
      const afterwards = AbortSignal.any([a.signal, b.signal]);
      return [either.reason, timed.reason === timeout.reason, afterwards.reason, AbortSignal.any([]).aborted];
    },
    ["b", true, "a", false],
  ],
  "a dependant hears after its source": [
    () => {
      const controller = new AbortController();
      const dependant = AbortSignal.any([controller.signal, controller.signal]);
      const heard = [];
      dependant.onabort = () => heard.push("dependant");
      controller.signal.onabort = () => heard.push("source");
      controller.abort();
      return heard;
    },
    ["source", "dependant"],
  ],
  "any takes only signals": [() => AbortSignal.any([{}]), "TypeError"],
  "a signal removes a listener": [
    () => {
      const [target, controller] = [new EventTarget(), new AbortController()];
      let heard = 0;
      target.addEventListener("x", () => heard++, { signal: controller.signal });
      target.dispatchEvent(new Event("x"));
      controller.abort();
      target.dispatchEvent(new Event("x"));
      return heard;
    },
    1,
  ],
  "a UUID is of version 4": [
    () => Array.from({ length: 50 }, () => crypto.randomUUID()).every((id) => UUID.test(id)),
    true,
  ],
  "only the view is filled": [
    () => {
      const all = new BigUint64Array(12);
      const view = all.subarray(1, 11);
      return [crypto.getRandomValues(view) === view, new Set(view).size, Number(all[0]), Number(all[11])];
    },
    [true, 10, 0, 0],
  ],
  "the whole quota": [() => new Set(crypto.getRandomValues(new Uint8ClampedArray(65_536))).size, 256],
  "over the quota": [() => crypto.getRandomValues(new Uint16Array(32_769)), "QuotaExceededError"],
  floats: [() => crypto.getRandomValues(new Float32Array(1)), "TypeMismatchError"],
  "a DataView": [() => crypto.getRandomValues(new DataView(new ArrayBuffer(1))), "TypeMismatchError"],
  "a plain array": [() => crypto.getRandomValues([0]), "TypeError"],
};
const UUID = /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/;

export const onInit = () => ops.declareManifest({ feeds: ["book"], permissions: { net: ["granted.test"] } });

export async function onTick() {
  const failures = [];
  for (const [name, [attempt, expected]] of Object.entries(cases)) {
    const got = JSON.stringify(await (async () => attempt())().catch((error) => error.name));
    if (got !== JSON.stringify(expected)) failures.push(`${name}: ${got}`);
  }
  console.log(JSON.stringify(failures));
}
