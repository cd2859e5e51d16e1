let weather: Weather | undefined;

export function onInit(): void {
  ops.declareManifest({ feeds: ["weather"] });
}

export function onTick(ctx: TickContext): void {
  weather = ctx.weather;
}

export const getState = () => ({
  models: weather?.models,
  members: weather?.members.length,
  observedMax: weather?.observedMax,
});
