export * from "./counter.ts";
export * as odds from "./odd.ts";
export { default as Plain } from "./plain.js";
