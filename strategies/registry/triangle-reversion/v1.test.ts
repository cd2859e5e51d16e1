import { assertEquals, assertStringIncludes, type Scenario, scenario, test } from "#test";

/** The two dollar pairs imply 0.65 × 1.4 = 0.91 for the cross. */
function crossAt(session: Scenario, bid: number, ask: number): Scenario {
  return session.prices(
    { instrument: "AUD_CAD", bid, ask },
    { instrument: "AUD_USD", bid: 0.6499, ask: 0.6501 },
    { instrument: "USD_CAD", bid: 1.3999, ask: 1.4001 },
  );
}

/** It has seen ten gaps, of a pip either way. */
function warm(config = {}): Scenario {
  const session = scenario("./v1.ts", { config: { lookback: 10, ...config } });
  for (let i = 0; i < 5; i++) crossAt(crossAt(session, 0.91, 0.9102), 0.9098, 0.91);
  return session;
}

test("sells a cross that is dear, and buys it back when the gap has closed", () => {
  const session = crossAt(warm(), 0.9119, 0.9121);
  assertEquals(session.positions(), ["short 1000 AUD_CAD at 0.9119"]);

  crossAt(session, 0.9099, 0.9101);
  assertEquals(session.fills(), ["sell 1000 AUD_CAD at 0.9119", "buy 1000 AUD_CAD at 0.9101"]);
  // 1.80 Canadian dollars.
  assertEquals(session.account().pnl, 1.285714);
});

test("leaves a gap that is smaller than the spread", () => {
  assertEquals(crossAt(warm(), 0.909, 0.915).orders(), []);
});

test("gives up when time is up", () => {
  const session = crossAt(warm({ maxHoldTicks: 2 }), 0.9079, 0.9081);
  assertEquals(crossAt(session, 0.9069, 0.9071).positions(), ["long 1000 AUD_CAD at 0.9081"]);
  assertEquals(crossAt(session, 0.9059, 0.9061).positions(), []);
});

test("needs no second warm-up after a restart", () => {
  const session = crossAt(warm().processRestarts(), 0.9119, 0.9121);
  assertEquals(session.positions(), ["short 1000 AUD_CAD at 0.9119"]);
});

test("refuses a pair that is no cross", () => {
  assertStringIncludes(scenario("./v1.ts", { config: { cross: "EUR_USD" } }).crashes()[0], "EUR_USD is no cross");
});
