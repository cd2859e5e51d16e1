// Tests of the strategy, in a real session whose prices they script. Run them with `isobar test`.
// Type `session.` to see the other steps and views.

import { assertEquals, scenario, test } from "#test";

test("buys a dip, and sells when the price is back", () => {
  const session = scenario("./class.ts", { cash: 1000 });
  session.price("EUR_USD", 1.1, 1.1001).price("EUR_USD", 1.099, 1.0991);
  assertEquals(session.positions(), ["long 1000 EUR_USD at 1.0991"]);

  session.price("EUR_USD", 1.1001, 1.1002);
  assertEquals(session.fills(), ["buy 1000 EUR_USD at 1.0991", "sell 1000 EUR_USD at 1.1001"]);
  assertEquals(session.account().pnl, 1);
});

test("leaves a dip alone that is smaller than dipPips", () => {
  const session = scenario("./class.ts", { config: { dipPips: 20 } });
  session.price("EUR_USD", 1.1, 1.1001).price("EUR_USD", 1.099, 1.0991);
  assertEquals(session.orders(), []);
});

test("holds one position at a time", () => {
  const session = scenario("./class.ts");
  session.price("EUR_USD", 1.1, 1.1001).price("EUR_USD", 1.099, 1.0991).price("EUR_USD", 1.098, 1.0981);
  assertEquals(session.orders(), ["buy 1000 EUR_USD at market: filled"]);
});
