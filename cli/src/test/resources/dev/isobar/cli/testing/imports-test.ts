// A strategy with an assertion left in it.
import { assert } from "#test";

export const onInit = () => ops.declareManifest({ feeds: ["book"] });
export const onTick = (ctx: TickContext) => assert(ctx.cash > 0);
