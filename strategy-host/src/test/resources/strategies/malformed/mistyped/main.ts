/// <reference path="./ambient.d.ts" />
/// <reference path="./missing.d.ts" />
/// <reference path="../../lib/types.d.ts" />
import { hosted } from "./hosted.js";
import type { Gone } from "./gone.ts";

export function onInit(config) {
  ops.declareManifest({ feeds: ["books"] });
  const wrong: string[] = [AMBIENT, hosted];
  document.title = "";
}

export const onTick = (ctx: TickContext) => ctx.weather.mean;
