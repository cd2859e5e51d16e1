// The first two never end.

import { scenario, test } from "#test";

test("spins", () => {
  for (;;); // spins
});

test("steps", () => {
  const session = scenario("./echo.ts");
  for (;;) session.timePasses(1); // steps
});

test("follows", () => {});
