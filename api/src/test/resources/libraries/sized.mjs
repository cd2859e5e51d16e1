// Shows what a package named "sizes" makes of 2. Each test writes its own.
import { size } from "sizes";

export const onInit = () => ops.declareManifest({ feeds: ["book"] });
export const onTick = () => {};
export const getState = () => ({ size: size(2) });
