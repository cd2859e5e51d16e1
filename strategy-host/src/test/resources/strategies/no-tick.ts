export const onInit = () => ops.declareManifest({ feeds: ["book"] });
