// "#test": what a *.test.ts file imports. `isobar test` runs those files; docs/testing.md explains how.

export * from "./assert.js";
export * from "./define.js";
export { equal } from "./equal.js";
export * from "./scenario.js";
export type * from "./types.js";
