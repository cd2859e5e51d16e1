// Notes when it was last started.
let startedAtMs = 0;

export function onInit(): void {
  ops.declareManifest({ feeds: ["book"] });
  startedAtMs = Date.now();
}

export function onTick(): void {}

export const getState = () => ({ startedAtMs });
