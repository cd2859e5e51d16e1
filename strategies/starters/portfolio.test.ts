// Tests of the strategy, in a real session whose feeds they script. Run them with `isobar test`.
// Prices are in cents. Type `session.` to see the other steps and views.

import { assertEquals, ScenarioEvent, scenario, test } from "#test";

// Each event has three brackets: "19°C or below", "20°C" and "21°C or higher".
const [COLD, WARM] = ["19°C or below", "21°C or higher"];
const high = (city: string) => ScenarioEvent.temperature(city).city(city);

test("buys the favourite of each event from one bankroll", () => {
  const session = scenario("./portfolio.ts", { cash: 1000, events: [high("london")] });
  session.forecast("gfs_seamless", 25).book(WARM, 49, 50);
  session.eventOpens(high("paris")).forecast("gfs_seamless", 15).book(COLD, 39, 40);
  assertEquals(session.orders(), [
    "buy 20 YES of 21°C or higher at 50: filled",
    "buy 24 YES of 19°C or below at 40: filled",
  ]);

  session.on("london").resolvesTo(WARM).on("paris").resolvesTo(WARM);
  assertEquals(session.events(), ["london: settled, 10", "paris: settled, -9.6"]);
});

test("leaves a favourite alone that costs what it is worth", () => {
  const session = scenario("./portfolio.ts", { events: [high("london")] });
  session.forecast("gfs_seamless", 25).book(WARM, 97, 99);
  assertEquals(session.orders(), []);
});

test("buys once in an event, even across a restart", () => {
  const session = scenario("./portfolio.ts", { events: [high("london")] });
  session.forecast("gfs_seamless", 25).book(WARM, 49, 50).processRestarts().book(WARM, 44, 45);
  assertEquals(session.positions(), ["20 YES of 21°C or higher at 50"]);
});
