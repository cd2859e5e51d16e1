// Slow enough on each tick that a day of them outlasts any test.
let sum = 0;

export function onInit(): void {
  ops.declareManifest({ feeds: ["book"] });
}

export function onTick(): void {
  for (let i = 0; i < 200_000; i++) sum += Math.sqrt(i);
}

export const getState = () => sum;
