// test(), in the forms that Deno.test has.

import { runner } from "./runner.js";

export interface TestContext {
  readonly name: string;
  /** Runs a part of the test, and names it if it fails. A failed step ends the test. */
  step(name: string, body: TestBody): Promise<void>;
}

export type TestBody = (t: TestContext) => unknown;

export interface TestOptions {
  /** The test is listed, and not run. */
  ignore?: boolean;
  /** Only such tests of the file are run. The run then fails, so that none is left in by mistake. */
  only?: boolean;
}

export interface DefineTest {
  (name: string, body: TestBody): void;
  (name: string, options: TestOptions, body: TestBody): void;
  (definition: TestOptions & { name: string; fn: TestBody }): void;
  /** Takes its name from the function. */
  (body: TestBody): void;
}

/** Each test runs in a new sandbox, which runs the file's top level again, so no test sees what another has done. */
export const test: DefineTest & Record<"skip" | "ignore" | "only", DefineTest> = Object.assign(definer({}), {
  skip: definer({ ignore: true }),
  ignore: definer({ ignore: true }),
  only: definer({ only: true }),
});

function definer(fixed: TestOptions): DefineTest {
  return (...parts: unknown[]) => {
    const given: Record<string, unknown> = {};
    for (const part of parts) {
      if (typeof part === "string") given.name = part;
      else if (typeof part === "function") given.fn = part;
      else if (typeof part === "object") Object.assign(given, part);
      else throw new TypeError(`test: expected a name, options and a function, but got ${String(part)}`);
    }
    const { fn, name = (fn as TestBody | undefined)?.name, ignore, only, ...rest } = Object.assign(given, fixed);
    const [unknown] = Object.keys(rest);
    if (unknown) throw new TypeError(`test: "${unknown}" is not an option. The options are ignore and only`);
    if (typeof fn !== "function") throw new TypeError("test: it needs a function to run");
    if (typeof name !== "string" || name === "") throw new TypeError("test: it needs a name");
    runner.define(name, Boolean(ignore), Boolean(only), () => run(name, fn as TestBody));
  };
}

async function run(name: string, body: TestBody): Promise<void> {
  const steps: Promise<void>[] = [];
  const step = (stepName: string, stepBody: TestBody) => {
    const done = run(stepName, stepBody).catch((error) => {
      throw error instanceof Error ? Object.assign(error, { name: `${stepName}: ${error.name}` }) : error;
    });
    steps.push(done);
    return done;
  };
  const result = await body({ name, step });
  // The body of a generator would never run, and the test would pass.
  if (/Generator]$/.test(Object.prototype.toString.call(result))) throw new TypeError("A test cannot be a generator");
  // A step that the test did not await still counts.
  await Promise.all(steps);
}
