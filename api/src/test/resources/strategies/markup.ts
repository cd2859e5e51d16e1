// Puts markup wherever a strategy's own words are shown.
const markup = (where: string) => `<img src=x onerror="alert(1)"><b>${where}</b>`;

let marketId = "";

export const strategyMeta = { name: markup("name"), description: markup("description") };

export function onInit(): void {
  ops.declareManifest({ feeds: ["book"] });
  ops.log("warn", markup("log"));
}

export function onMarketsReady(markets: Market[]): void {
  marketId = markets[0].marketId;
  const reason = markup("reason");
  ops.submitIntent({ kind: "order", marketId, outcome: "YES", side: "buy", qty: 5, limitPx: 1, tif: "GTC", reason });
}

export function onTick(): void {}

export const getState = () => ({
  phase: markup("phase"),
  indicators: [{ label: markup("label"), value: markup("value"), signal: '"><b>signal</b>' }],
});
