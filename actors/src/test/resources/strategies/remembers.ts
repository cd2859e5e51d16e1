// The same, with the last price in a checkpoint.
import { SwingStrategy } from "./swing.js";

export const strategyMeta = { recovery: { mode: "checkpoint" } };

export class RememberingStrategy extends SwingStrategy {
  checkpoint() {
    return { last: this.last };
  }

  restore(saved: { last: number | null }) {
    this.last = saved.last ?? Number.NaN;
  }
}
