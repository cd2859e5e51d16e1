import { assertEquals, type Scenario, scenario, test } from "#test";

/** A minute for each price. */
function closes(session: Scenario, ...prices: number[]): Scenario {
  for (const price of prices) session.candle("EUR_USD", price, price, price, price);
  return session;
}

/** It has bought at 1.1021, with a bid of 1.1019. */
const long = (config = {}) =>
  closes(scenario("./v2.ts", { config: { fast: 2, slow: 3, ...config }, spreadPips: 2 }), 1.1, 1.101, 1.102);

test("enters with a stop and a target", () => {
  assertEquals(long().orders(), [
    "buy 1000 EUR_USD at market: filled",
    "sell 1000 EUR_USD at stopLoss 1.0999: open",
    "sell 1000 EUR_USD at takeProfit 1.1061: open",
  ]);
});

test("takes its profit within a candle, and then waits for the next cross", () => {
  const session = closes(long().candle("EUR_USD", 1.102, 1.107, 1.102, 1.105), 1.106);
  assertEquals(session.fills(), ["buy 1000 EUR_USD at 1.1021", "sell 1000 EUR_USD at 1.1061 by takeProfit"]);
  assertEquals([session.account().pnl, session.session().state.phase], [4, "Waiting for a cross"]);
});

test("its stop outlasts a restart", () => {
  const session = long().processRestarts().candle("EUR_USD", 1.102, 1.103, 1.099, 1.103);
  assertEquals(session.fills(), ["buy 1000 EUR_USD at 1.1021", "sell 1000 EUR_USD at 1.0999 by stopLoss"]);
  assertEquals(session.positions(), []);
});

test("a trailing stop keeps a part of the gain", () => {
  const session = long({ stopPips: 0, targetPips: 0, trailPips: 10 });
  session.price("EUR_USD", 1.105, 1.1052).price("EUR_USD", 1.104, 1.1042);
  assertEquals(session.fills().at(-1), "sell 1000 EUR_USD at 1.104 by trailingStop");
});

test("closes before it enters the other way", () => {
  const session = closes(long({ stopPips: 0, targetPips: 0 }), 1.097);
  assertEquals(session.fills().slice(1), ["sell 1000 EUR_USD at 1.0969", "sell 1000 EUR_USD at 1.0969"]);
  assertEquals(session.positions(), ["short 1000 EUR_USD at 1.0969"]);
});
