// The same as guards.ts, with `recover` in place of a repeated `init`.
import type { StrategyContext } from "#core/strategy.js";
import { GuardingStrategy } from "./guards.js";

export const strategyMeta = { recovery: { mode: "custom" } };

export class RecoveringStrategy extends GuardingStrategy {
  async recover(ctx: StrategyContext) {
    await this.init(ctx);
  }
}
