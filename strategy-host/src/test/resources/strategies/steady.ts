// Behaves: one small order for each tick.
export const onInit = () => ops.declareManifest({ feeds: ["book"] });

export function onTick() {
  ops.submitIntent({ kind: "mint", marketId: "m0", qty: 1 });
}
