// Logs the first bracket's probability, and buys in proportion to it. Its config chooses the weather model.
let crashFrom = "9999";

export function onInit(config: {
  model?: "dressed" | "calibrated";
  bias?: boolean;
  crashFrom?: string;
}): StrategyParams {
  crashFrom = config.crashFrom ?? crashFrom;
  ops.declareManifest({ feeds: ["book", "weather"] });
  return { weatherModel: config.model, stationBias: config.bias };
}

export function onTick({ weather, event }: TickContext): void {
  if (!weather) return;
  const date = event.temperature?.date ?? "";
  ops.log("info", `${date}: ${weather.probabilities[0]}`);
  if (date >= crashFrom) throw new Error(`crashed on ${date}`);
  const qty = 5 + Math.round(100 * weather.probabilities[0]);
  ops.submitIntent({ kind: "order", marketId: "a", outcome: "YES", side: "buy", qty, limitPx: 60, tif: "FAK" });
}
