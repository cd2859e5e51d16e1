// Logs a UUID from every place that can draw one.
const draw = (place: string) => console.log(place, crypto.randomUUID());
let config: { waits?: boolean };
draw("top");

async function work(place: string) {
  draw(place);
  if (!config.waits) return;
  if (place === "tick") {
    ops.submitIntent({ kind: "order", marketId: "m0", outcome: "YES", side: "buy", qty: 10, limitPx: 5, tif: "GTC" });
  }
  await fetch("http://127.0.0.1:9/");
  draw(place);
  await fetch("http://127.0.0.1:9/");
}

export function onInit(given: typeof config) {
  config = given;
  ops.declareManifest({ feeds: ["book"], permissions: { net: ["127.0.0.1"] } });
  draw("init");
  setInterval(() => draw("timer"), 100);
}

export const onTick = () => work("tick");
export const onSignal = () => work("signal");
export const getState = () => crypto.randomUUID();
export const checkpoint = () => ({});
export const restore = () => draw("restore");
