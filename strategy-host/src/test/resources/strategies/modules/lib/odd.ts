import { even } from "./counter.ts";

export const odd = (n: number): boolean => n !== 0 && even(n - 1);

export function onTick(): void {
  throw new Error("from odd");
}
