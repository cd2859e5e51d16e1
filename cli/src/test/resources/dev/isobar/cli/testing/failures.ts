// Each of these fails, but for the last. A comment that repeats a test's name marks the line that it must report.

import { assertEquals, assertRejects, scenario, test } from "#test";

test("difference", () => {
  console.log("about to look", { at: 1 });
  const session = scenario("./echo.ts").book("20°C", 26, 28);
  assertEquals(session.orders(), ["buy 10 YES of 20°C at 31: filled"]); // difference
});

test("long difference", () => {
  const numbers = Array.from({ length: 3000 }, (_, index) => index);
  assertEquals(numbers, numbers.with(2500, -1)); // long difference
});

test("wrong bracket", () => {
  scenario("./echo.ts")
    .book("20°C", 40, 42) // This one is right.
    .book("22°C", 40, 42); // wrong bracket
});

test("after an await", async () => {
  await new Promise((resolve) => setTimeout(resolve, 10));
  assertEquals({ a: 1, b: "x\ny" }, { a: 2, b: "x\ny" }); // after an await
});

test("no rejection", async () => {
  await assertRejects(async () => 1); // no rejection
});

test("forgotten await", () => {
  Promise.resolve().then(() => assertEquals(1, 2)); // forgotten await
});

test("forgotten timer", () => {
  setTimeout(() => assertEquals(1, 2), 1000); // forgotten timer
});

test("failed step", (t) => {
  t.step("second leg", () => assertEquals(1, 2)); // failed step
});

test("no error", () => Promise.reject("just text")); // no error

test("never settles", () => new Promise(() => {})); // never settles

test("waits for ever", () => new Promise(() => setInterval(() => {}, 1000))); // waits for ever

test("recursion", () => {
  const down = (depth: number): number => down(depth + 1) + 1; // recursion
  down(0);
});

test("log flood", () => Array.from({ length: 1000 }, () => console.log("x".repeat(2000)))); // log flood

test("hidden crash", () => assertEquals(scenario("./echo.ts").book("20°C", 11, 13).orders(), [])); // hidden crash

test("crash behind the cash", () => void scenario("./echo.ts").book("20°C", 11, 13).session().cash); // crash behind the cash

test("later crash", crashAndClose); // later crash

function crashAndClose() {
  const session = scenario("./echo.ts");
  assertEquals(session.crashes(), []);
  session.book("20°C", 11, 13).close();
}

test('<a & "b"> ]]> \u0000\u001b\ud800 😀', () => {
  throw new Error("<&> ]]> \u0000\uffff");
});

test("the others do no harm", () => {
  console.log("never shown");
  setInterval(() => {}, 1000);
  assertEquals(scenario("./echo.ts").status(), "running");
});
