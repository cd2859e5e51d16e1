// Each assertion, where it must hold and where it must fail. All of these pass.

import * as std from "#test";

const { AssertionError, test } = std;

/** It uses none of the assertions, since they are what is tested. */
async function verdictOf(name: string, values: unknown[]): Promise<boolean> {
  try {
    await Reflect.get(std, name)(...values);
    return true;
  } catch (error) {
    if (error instanceof AssertionError) return false;
    throw error;
  }
}

function cycle(label: string): object {
  const node = { label, next: {} };
  node.next = node;
  return node;
}

class Point {
  x = 1;
}
const one = {};
const throws = () => {
  throw new RangeError("too far");
};
const rejects = async () => throws();

// biome-ignore format: a case a line.
const equalPairs = [
  [Number.NaN, Number.NaN], [0, -0], [{ a: 1, b: [2] }, { b: [2], a: 1 }], [new Date(5), new Date(5)],
  [new Set([{ a: 1 }, 2]), new Set([2, { a: 1 }])], [new Map([[{}, 1]]), new Map([[{}, 1]])], [cycle("a"), cycle("a")],
  [new Uint8Array([1]), new Uint8Array([1])], [Object.create(null), {}], [/a/g, /a/g], [1n, 1n],
  [new Headers({ a: "1", b: "2" }), new Headers({ B: "2", a: "1" })],
];
// biome-ignore format: a case a line.
const unequalPairs = [
  [1, "1"], [null, undefined], [[], {}], [[1], [1, undefined]], [{ a: undefined }, {}], [{ a: undefined }, { b: undefined }],
  [new Date(5), new Date(6)], [new Point(), { x: 1 }], [new Set([{}, {}]), new Set([{}, 1])], [/a/g, /a/],
  [new Map([[1, 2]]), new Map([[1, 3]])], [cycle("a"), cycle("b")], [new Error("a"), new Error("b")], [() => 1, () => 1],
  [new Uint8Array([1]).buffer, new Uint8Array([2]).buffer], [new URL("a:b"), new URL("a:c")], [new Array(1), []],
  [Promise.resolve(1), Promise.resolve(2)], [{ [Symbol.for("a")]: 1 }, { [Symbol.for("a")]: 2 }],
  [new Headers({ a: "1" }), new Headers({ a: "2" })], [new Request("a:b"), new Request("a:c")],
  [new Response("a"), new Response("b")], [[1].values(), [2].values()], [AbortSignal.abort(), new AbortController().signal],
];

// biome-ignore format: an assertion a line, with the arguments that hold and then those that fail.
const CASES: Record<string, [holds: unknown[][], fails: unknown[][]]> = {
  assert: [[[1]], [[0], [""]]],
  assertFalse: [[[0]], [[[]]]],
  assertEquals: [equalPairs, unequalPairs],
  assertNotEquals: [unequalPairs, equalPairs],
  assertStrictEquals: [[[one, one]], [[{}, {}], [0, -0]]],
  assertNotStrictEquals: [[[{}, {}]], [[one, one]]],
  assertAlmostEquals: [[[0.1 + 0.2, 0.3], [1, 1.4, 0.5], [1e-9, 0]], [[1, 1.001], [Number.NaN, 1], [1, 1 / 0], [null, 0], [0, null]]],
  assertGreater: [[[2, 1]], [[1, 1], [Number.NaN, 1]]],
  assertGreaterOrEqual: [[[1, 1]], [[0, 1]]],
  assertLess: [[[1, 2], ["a", "b"], [1n, 2]], [[1, 1], [null, 1], [[], 1], [-1, null]]],
  assertLessOrEqual: [[[1, 1]], [[2, 1]]],
  assertExists: [[[0]], [[null], [undefined]]],
  assertInstanceOf: [[[new Point(), Point]], [[{}, Point]]],
  assertNotInstanceOf: [[[{}, Point]], [[new Point(), Point]]],
  assertStringIncludes: [[["abc", "b"]], [["abc", "d"], [undefined, "d"], [["b"], "b"]]],
  assertMatch: [[["abc", /b/]], [["abc", /d/], [undefined, /d/], ["abc", undefined]]],
  assertNotMatch: [[["abc", /d/]], [["abc", /b/]]],
  assertArrayIncludes: [[[[{ a: 1 }, 2], [2, { a: 1 }]]], [[[1], [1, 2]]]],
  assertObjectMatch: [[[{ a: { b: 1, c: 2 }, d: [1, 2] }, { a: { b: 1 }, d: [1] }]], [[{ a: 1 }, { a: 2 }], [{}, { a: undefined }]]],
  assertIsError: [[[new RangeError("far"), RangeError, /f/]], [["far"], [new Error("far"), RangeError]]],
  assertThrows: [[[throws], [throws, "why"], [throws, RangeError, "far"]], [[() => 1], [throws, TypeError], [throws, Error, "near"]]],
  assertRejects: [[[rejects], [rejects, RangeError, "far"]], [[async () => 1], [throws], [rejects, TypeError], [rejects, Error, "near"]]],
  fail: [[], [[]]],
  unreachable: [[], [[]]],
  unimplemented: [[], [[]]],
};

test("each assertion holds and fails where it should", async () => {
  const untried = Object.keys(std).filter((name) => name.startsWith("assert") && !(name in CASES));
  if (untried.length > 0) throw new Error(`No case for ${untried}`);
  for (const [name, [holds, fails]] of Object.entries(CASES)) {
    for (const [index, values] of [...holds, ...fails].entries()) {
      if ((await verdictOf(name, values)) !== index < holds.length)
        throw new Error(`${name} is wrong in case ${index}`);
    }
  }
});
