// Tests of the strategy, in a real session whose feeds they script. Run them with `isobar test`.
// Prices are in cents. Type `session.` to see the other steps and views.

import { assertEquals, scenario, test } from "#test";

// The event has three brackets: "19°C or below", "20°C" and "21°C or higher". A forecast of 25° favours the last.
const WARM = "21°C or higher";

test("buys a bracket that the forecast favours, and is paid when it wins", () => {
  const session = scenario("./function.ts", { cash: 100 });
  session.forecast("gfs_seamless", 25).book(WARM, 58, 60);
  assertEquals(session.orders(), ["buy 25 YES of 21°C or higher at 60: filled"]);

  session.resolvesTo(WARM);
  assertEquals(session.account().pnl, 10);
});

test("leaves a bracket alone without a forecast, or without an edge", () => {
  const session = scenario("./function.ts");
  session.book(WARM, 58, 60).forecast("gfs_seamless", 25).book(WARM, 97, 99).book("20°C", 28, 30);
  assertEquals(session.orders(), []);
});

test("buys once, even across a restart", () => {
  const session = scenario("./function.ts", { config: { shares: 10 } });
  session.forecast("gfs_seamless", 25).book(WARM, 58, 60).processRestarts().book(WARM, 50, 52);
  assertEquals(session.positions(), ["10 YES of 21°C or higher at 60"]);
});
