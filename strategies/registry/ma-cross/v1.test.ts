import { assertEquals, assertStringIncludes, type Scenario, scenario, test } from "#test";

const start = () => scenario("./v1.ts", { config: { fast: 2, slow: 3 }, spreadPips: 2 });

/** A minute for each price. */
function closes(session: Scenario, ...prices: number[]): Scenario {
  for (const price of prices) session.candle("EUR_USD", price, price, price, price);
  return session;
}

test("waits for enough closes, and then follows the trend", () => {
  const session = closes(start(), 1.1, 1.101);
  assertEquals([session.session().state.detail, session.orders()], ["2/3 closes", []]);

  closes(session, 1.102, 1.103);
  assertEquals(session.fills(), ["buy 1000 EUR_USD at 1.1021"]);
});

test("reverses with one order when the averages cross", () => {
  const session = closes(start(), 1.1, 1.101, 1.102, 1.097);
  assertEquals(session.fills(), ["buy 1000 EUR_USD at 1.1021", "sell 2000 EUR_USD at 1.0969"]);
  assertEquals(session.positions(), ["short 1000 EUR_USD at 1.0969"]);
});

test("a restart rebuilds the averages, and doubles nothing", () => {
  const session = closes(start(), 1.1, 1.101, 1.102).processRestarts();
  assertEquals(session.positions(), ["long 1000 EUR_USD at 1.1021"]);

  closes(session, 1.097);
  assertEquals(session.positions(), ["short 1000 EUR_USD at 1.0969"]);
});

test("refuses a fast average that is not the faster", () => {
  const session = scenario("./v1.ts", { config: { fast: 5, slow: 5 } });
  assertStringIncludes(session.crashes()[0], "fast must be less than slow");
});
