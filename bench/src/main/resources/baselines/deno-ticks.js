// Calls a strategy's onTick with its context, books included, parsed from JSON each tick. Prints nanoseconds a tick.
// With "idle" as the second argument, it ticks once, prints a line, and waits until its input is closed.

/** @typedef {{ now: number, bracket: number, books: { bid: number, ask: number, bidQty: number, askQty: number }[] }} Context */

const [file, mode] = Deno.args;
const contexts = Array.from({ length: 1024 }, (_, n) => {
  const books = Array.from({ length: 11 }, (_, i) => ({
    bid: 5 + ((n + i) % 7),
    ask: 6 + ((n + i) % 7),
    bidQty: 100,
    askQty: 100,
  }));
  return JSON.stringify({
    now: n,
    bracket: n % 11,
    cash: 1000,
    equity: 1000,
    positions: [],
    openOrders: [],
    backfilling: false,
    books,
  });
});

/** @type {Context} */
let current = JSON.parse(contexts[0]);
Object.assign(globalThis, {
  ops: { declareManifest() {} },
  books: { count: 11, ask: (/** @type {number} */ i) => current.books[i].ask },
});
const strategy = await import(file);
strategy.onInit();

function nanosPerTick(/** @type {number} */ ticks) {
  const startMs = performance.now();
  for (let n = 0; n < ticks; n++) {
    current = JSON.parse(contexts[n % contexts.length]);
    strategy.onTick(current);
  }
  return (1e6 * (performance.now() - startMs)) / ticks;
}

if (mode === "idle") {
  console.log(nanosPerTick(1));
  await Deno.stdin.read(new Uint8Array(1));
} else {
  console.log(Math.min(...Array.from({ length: 5 }, () => nanosPerTick(200_000))));
}
