// Uses every form of import and export, with names that clash between modules. 🌡️

import { late } from "mapped/late.ts";
import { kellyFraction } from "#lib/kelly.js";
import * as everything from "./lib/all.ts";
import anonymous, { increment as bump, count, even } from "./lib/counter.js";
import data from "./lib/data.json" with { type: "json" };
// @deno-types="./lib/plain-types.d.ts"
import Plain, { label } from "./lib/plain.js";
import type { Shape } from "./lib/shapes.ts";

export { onTick } from "./lib/odd.ts";

const name = "🌡️ main";
const { size = 1, ...rest }: Shape = { size: 3, sides: 4 };

export async function onInit() {
  ops.declareManifest({ feeds: ["book"] });
  const increment = 10;
  bump();
  const lazy = await import("./lib/late.ts");
  const results = { name, count, increment, size, rest, label, late, data, even: even(4), lazy: lazy.late };
  const names = Object.keys(everything);
  console.log(JSON.stringify([results, names, anonymous(), new Plain().kind, kellyFraction(0.75, 50)]));
}
