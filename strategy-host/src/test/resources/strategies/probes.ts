// Each probe tries a part of the sandbox, and logs its result as JSON.
const seen: unknown[] = [];
addEventListener("load", ({ type }) => seen.push(type));
globalThis.onunload = ({ type }) => console.log(type);

const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));
async function failure(attempt: () => unknown) {
  try {
    await attempt();
    return "succeeded";
  } catch (error) {
    return (error as Error).name;
  }
}

const probes = {
  globals: () => Object.getOwnPropertyNames(globalThis).sort(),
  escapes: () =>
    Promise.all(
      [
        // biome-ignore lint/security/noGlobalEval: the sandbox must refuse it.
        () => eval("1"),
        () => (async () => {}).constructor("return 1"),
        () => import("data:text/javascript,export default 1"),
        () => import("node:fs"),
        () => import("../outside.ts"),
        () => import(["/isobar", "0.mjs"].join("/")),
        () => fetch("file:///notes.txt"),
      ].map(failure),
    ),
  clock: () => [
    Date.now(),
    new Date().toISOString(),
    new (new Date(0).constructor as DateConstructor)().getTime(),
    new Date(0).getHours(),
    new Intl.DateTimeFormat("en-GB", { dateStyle: "short", timeZone: "Europe/London" }).format(),
    performance.now(),
  ],
  random: () => [Math.random(), Math.random()],
  crypto: () => ({ id: crypto.randomUUID(), random: [Math.random(), Math.random()] }),
  request() {
    const request = new Request("https://granted.test/", {
      method: "POST",
      headers: { "content-type": "a/b" },
      body: "hi",
    });
    request.headers.set("x-late", "1");
    fetch(request.clone());
    fetch(request, { method: "PUT", headers: { "x-other": "2" } });
    return failure(() => fetch(request));
  },
  async timers() {
    const order: unknown[] = [];
    const interval = setInterval(() => order.push(performance.now()), 400);
    clearTimeout(setTimeout(() => order.push("cleared"), 5));
    setTimeout((word) => order.push(word), 10, "timeout");
    queueMicrotask(() => order.push("microtask"));
    await sleep(1000);
    clearInterval(interval);
    return order;
  },
  async clone() {
    const original: any = { at: new Date(5), map: new Map([[1, new Set([2])]]), bytes: new Uint8Array([7]) };
    original.self = original;
    const copy = structuredClone(original);
    original.bytes[0] = 8;
    const uncloneable = await failure(() => structuredClone(() => {}));
    return [copy.self === copy, copy.at.getTime(), [...copy.map.get(1)], copy.bytes[0], uncloneable];
  },
  text: async () => [
    [...new TextEncoder().encode("°C")],
    new TextDecoder().decode(new Uint8Array([226, 130, 172])),
    ["", "a", "ab", "abc", "\xff\xfe"].map(btoa),
    ["YQ", "YWI=", " YW Jj "].map(atob),
    await failure(() => atob("a")),
    await failure(() => btoa("€")),
  ],
  urls() {
    const url = new URL("../c d/./é?x=1+2&y=%C2%B0#top", "HTTPS://Example.com:443/a/b/page");
    const before = [url.href, url.origin, url.searchParams.get("x"), url.searchParams.get("y")];
    url.searchParams.set("x", "a&b");
    url.port = "8443";
    url.hash = "";
    const sorted = new URLSearchParams({ b: "2", a: "1 1" });
    sorted.sort();
    return [...before, url, `${sorted}`, URL.canParse("no scheme"), URL.canParse("http://a b/")];
  },
  events() {
    const target = new EventTarget();
    target.addEventListener("x", (event) => seen.push((event as CustomEvent).detail), { once: true });
    for (const detail of [1, 2]) target.dispatchEvent(new CustomEvent("x", { detail }));
    return seen;
  },
  async storage() {
    localStorage.setItem("runs", String(Number(localStorage.getItem("runs")) + 1));
    sessionStorage.note = 5;
    const full = await failure(() => localStorage.setItem("big", "x".repeat(1 << 20)));
    return [{ ...localStorage }, sessionStorage.getItem("note"), sessionStorage.length, full];
  },
  console: () => console.log("%s has %d", "list", 2, { a: [1, "b"], m: new Map([[1n, null]]) }),
  async permissions() {
    const state = async (host: string) => (await ops.permissions.query({ name: "net", host })).state;
    const before = await Promise.all(["granted.test", "granted.test:443", "asked.test", "unasked.test"].map(state));
    const partly = await ops.permissions.revoke({ name: "net", host: "granted.test:443" });
    const wholly = await ops.permissions.revoke({ name: "net", host: "granted.test" });
    const files = await ops.permissions.query({ name: "read" });
    return [...before, partly.state, wholly.state, files.state, await failure(() => fetch("https://granted.test/"))];
  },
  async fetch() {
    const refused = await Promise.all(["asked", "unasked"].map((host) => fetch(`https://${host}.test/`).catch(String)));
    const reply = await fetch("https://granted.test/a?b=c|d#e", { method: "post", body: "°" });
    const result = [reply.ok, reply.headers.get("X-Kind"), await reply.json()];
    return [...refused, ...result, await fetch("https://granted.test/").catch(String)];
  },
};

let probe: keyof typeof probes;

export function onInit(config: { probe: typeof probe }) {
  probe = config.probe;
  ops.declareManifest({ feeds: ["book"], permissions: { net: ["granted.test", "asked.test"] } });
}

export async function onTick() {
  const result = await probes[probe]();
  if (result !== undefined) ops.log("info", JSON.stringify(result));
}

export const getState = () => Math.random();
