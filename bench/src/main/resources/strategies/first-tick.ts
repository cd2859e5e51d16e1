// Notes when it got its first tick since it was last started.
let firstTickAtMs = 0;

export function onInit(): void {
  ops.declareManifest({ feeds: ["book"] });
}

export function onTick(): void {
  firstTickAtMs ||= Date.now();
}

export const getState = () => ({ firstTickAtMs });
