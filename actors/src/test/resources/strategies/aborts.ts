// Fetches with a signal, in the way that the config names, and logs what came of it.
let config: { way: keyof typeof ways; buys?: boolean };
const URL_A = "http://127.0.0.1:9/";
const lifelong = new AbortController();
let previous: AbortController | undefined;

const outcome = (reply: Promise<Response>) =>
  reply.then(
    ({ status }) => console.log(status),
    (error) => console.log(error instanceof TypeError ? error.message : error.name),
  );

const ways = {
  timeout: () => outcome(fetch(URL_A, { signal: AbortSignal.timeout(5_000) })),
  any: () =>
    outcome(fetch(new Request(URL_A, { signal: AbortSignal.any([lifelong.signal, AbortSignal.timeout(5_000)]) }))),
  listened() {
    const signal = AbortSignal.timeout(5_000);
    signal.onabort = () => {};
    return outcome(fetch(URL_A, { signal }));
  },
  timerBefore() {
    const controller = new AbortController();
    setTimeout(() => controller.abort(), 5_000);
    return outcome(fetch(URL_A, { signal: controller.signal }));
  },
  timerAfter() {
    const controller = new AbortController();
    const reply = fetch(URL_A, { signal: controller.signal });
    setTimeout(() => controller.abort(), 5_000);
    return outcome(reply);
  },
  async timerBeforeAWait() {
    const controller = new AbortController();
    setTimeout(() => controller.abort(), 5_000);
    await new Promise((resolve) => setTimeout(resolve, 10));
    await outcome(fetch(URL_A, { signal: controller.signal }));
  },
  async atOnce() {
    for (let i = 0; i < 100; i++) {
      const controller = new AbortController();
      const reply = fetch(URL_A, { signal: controller.signal });
      controller.abort();
      await outcome(reply);
    }
  },
  newestOnly() {
    previous?.abort();
    previous = new AbortController();
    outcome(fetch(URL_A, { signal: previous.signal }));
  },
};

export function onInit(given: typeof config) {
  config = given;
  ops.declareManifest({ feeds: ["book"], permissions: { net: ["127.0.0.1"] } });
}

export function onTick() {
  if (config.buys) {
    ops.submitIntent({ kind: "order", marketId: "m0", outcome: "YES", side: "buy", qty: 10, limitPx: 5, tif: "GTC" });
  }
  return ways[config.way]();
}
