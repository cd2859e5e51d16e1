// What the generated strategies share: a plan is a list of steps for each callback.
export interface Plan {
  tick: string[];
  fill: string[];
  update: string[];
  timer: string[];
  /** How many ticks, and how many timers, are to act. */
  rounds: number;
  /** Nothing throws. */
  calm?: boolean;
  /** The start-up meddles, and then throws. */
  broken?: boolean;
}

/** Stays synchronous up to the first step that waits. `count` notes the decision, and `trade` takes every other step. */
export function perform(
  plan: Plan,
  steps: string[],
  count: () => void,
  trade: (step: string, at: number) => unknown,
  from = 0,
): unknown {
  for (let at = from; at < steps.length; at++) {
    const result = act(steps[at], at);
    if (result instanceof Promise) return result.then(() => perform(plan, steps, count, trade, at + 1));
  }
  return undefined;

  function act(step: string, at: number): unknown {
    if (step === "count") return count();
    if (step === "yield") return Promise.resolve();
    if (step === "sleep") return new Promise((resolve) => setTimeout(resolve, 400));
    if (step === "fetch") return fetch("http://127.0.0.1/");
    if (step !== "throw") return trade(step, at);
    if (!plan.calm && Date.now() % 5 === 0) throw new Error("a bug");
    return undefined;
  }
}

/** Runs a timer's work, unless the last is still at it. */
export function oneAtATime(work: () => unknown): () => unknown {
  let busy = false;
  return () => {
    const result = busy ? undefined : work();
    if (!(result instanceof Promise)) return undefined;
    busy = true;
    return result.then(() => {
      busy = false;
    });
  };
}
