// A function-style strategy that follows a generated plan. Each order's reason names the decision behind it.
import { oneAtATime, type Plan, perform } from "./plan.ts";

let plan: Plan;
let own = { ticks: 0, timers: 0, heard: [] as string[] };

const order = (i: number, outcome: Outcome, side: OrderSide, limitPx: number, reason: string) =>
  ops.submitIntent({ kind: "order", marketId: `m${i}`, outcome, side, qty: 10, limitPx, tif: "GTC", reason });

const onTimer = oneAtATime(() => {
  if (own.timers >= plan.rounds) return undefined;
  return perform(
    plan,
    plan.timer,
    () => own.timers++,
    () => order(0, "NO", "buy", 70, "timer"),
  );
});

function trade(step: string, i: number, reason: string): void {
  if (step === "timer") setTimeout(onTimer, 150);
  if (step === "cancel") ops.submitIntent({ kind: "cancel", marketId: `m${i}` });
  if (step === "take") order(i, "YES", "buy", books.ask(i) || 44, reason);
  if (step === "rest") order(i, "YES", "buy", 40, reason);
  if (step === "split") {
    ops.submitIntent({ kind: "mint", marketId: "m2", qty: 10, reason });
    order(2, "YES", "sell", 1, `${reason} sale`);
  }
}

export function onInit(given: Plan): void {
  plan = given;
  ops.declareManifest({ feeds: ["book"], permissions: { net: ["127.0.0.1"] } });
  setInterval(onTimer, 900);
  if (plan.broken) for (const step of ["cancel", "take"]) trade(step, 0, "start-up");
}

export function onTick({ bracket = 0 }: TickContext): unknown {
  const round = own.ticks;
  if (round >= plan.rounds || bracket === 2) return undefined;
  return perform(
    plan,
    plan.tick,
    () => own.ticks++,
    (step, at) => trade(step, bracket, `tick ${round}.${at}`),
  );
}

export function onFill(_ctx: TickContext, { fillId }: Fill): unknown {
  const answers = own.heard.length < plan.rounds;
  return perform(
    plan,
    plan.fill,
    () => own.heard.push(fillId),
    (step, at) => answers && trade(step, 1, `${fillId}.${at}`),
  );
}

export const onOrderUpdate = (): unknown => perform(plan, plan.update, Boolean, (step) => trade(step, 0, ""));
export const getState = () => own;
export const checkpoint = () => own;

export function restore(state: typeof own): void {
  if (plan.broken) throw new Error("cannot restore");
  own = state;
}
