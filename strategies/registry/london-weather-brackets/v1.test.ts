import { assertEquals, assertLess, ScenarioEvent, scenario, test } from "#test";

const [COLD, WARM] = ["19°C or below", "21°C or higher"];

test("buys YES up to its stake where the forecast is above the price, and is paid", () => {
  const session = scenario("./v1.ts").forecast("gfs_seamless", 28).book(WARM, 48, 50);
  assertEquals(session.orders(), ["buy 50 YES of 21°C or higher at 50: filled"]);

  session.resolvesTo(WARM);
  assertEquals([session.status(), session.account().pnl], ["settled", 25]);
});

test("buys NO where the forecast is below the price", () => {
  const session = scenario("./v1.ts").forecast("gfs_seamless", 28).book(COLD, 50, 52);
  assertEquals(session.orders(), ["buy 50 NO of 19°C or below at 50: filled"]);
});

test("stakes less from a smaller bankroll", () => {
  const session = scenario("./v1.ts", { cash: 100 }).forecast("gfs_seamless", 28).book(WARM, 48, 50);
  assertEquals(session.orders().length, 1);
  assertLess(100 - session.account().cash, 12.5);
});

test("does not add to a full stake after a restart", () => {
  const session = scenario("./v1.ts").forecast("gfs_seamless", 28).book(WARM, 48, 50);
  session.processRestarts().book(WARM, 49, 50);
  assertEquals(session.positions(), ["50 YES of 21°C or higher at 50"]);
});

test("leaves an edge that the fee would take", () => {
  const ordersAt = (feeRate: number) =>
    scenario("./v1.ts", { feeRate, config: { minEdgeCents: 22 } })
      .forecast("gfs_seamless", 28)
      .book(WARM, 48, 50)
      .orders().length;
  assertEquals([ordersAt(0), ordersAt(0.2)], [1, 0]);
});

test("does not trade once the day is over", () => {
  const session = scenario("./v1.ts").forecast("gfs_seamless", 28).timePasses("15h").book(WARM, 48, 50);
  assertEquals(session.orders(), []);
});

test("stays idle on an event without weather", () => {
  const session = scenario("./v1.ts", { events: [ScenarioEvent.other("final", "home", "away")] }).book("home", 8, 10);
  assertEquals([session.session().state.phase, session.orders()], ["Idle: not a temperature event", []]);
});
