export function onInit(): void {
  ops.declareManifest({ feeds: ["weather"] });
}

export function onTick({ weather }: TickContext): void {
  console.log(`max ${weather?.observedMax}`);
}
