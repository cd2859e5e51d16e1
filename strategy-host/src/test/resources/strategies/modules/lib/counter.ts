import { odd } from "./odd.ts";

const name = "counter";
export let count = 0;
export const increment = () => ++count;
export function even(n: number): boolean {
  return n === 0 || odd(n - 1);
}
export default function () {
  return { name };
}
