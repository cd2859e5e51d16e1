export function onInit(): void {
  ops.declareManifest({ feeds: ["book"] });
}

export function onTick(): void {
  throw new RangeError("out of luck");
}
