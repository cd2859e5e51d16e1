// The arithmetic of ema-cross.mjs on a file of ticks, as a plain script would do it. Prints the ticks, the orders and the last time.

import { createReadStream } from "node:fs";
import { createInterface } from "node:readline";

let [ticks, orders, fast, slow, long, lastMs] = [0, 0, 0, 0, false, 0];
for await (const line of createInterface({ input: createReadStream(process.argv[2]), crlfDelay: Infinity })) {
  const [time, bid, ask] = line.split(",");
  if (time === "time") continue;
  lastMs = Date.parse(time);
  const mid = (Number(bid) + Number(ask)) / 2;
  fast = fast === 0 ? mid : fast + (mid - fast) / 200;
  slow = slow === 0 ? mid : slow + (mid - slow) / 2000;
  ticks++;
  if (fast > slow === long) continue;
  long = !long;
  orders++;
}
console.log(ticks, orders, lastMs);
