// Submits the intents that its config lists, one list for each tick.
let ticks: object[][] = [];
let step = 0;

export function onInit(config: { ticks: object[][] }): void {
  ticks = config.ticks;
  ops.declareManifest({ feeds: ["book"] });
}

export function onTick(): void {
  for (const intent of ticks[step++] ?? []) ops.submitIntent({ marketId: "m0", ...intent } as Intent);
}

export const checkpoint = () => step;

export function restore(saved: number): void {
  step = saved;
}
