import { assertEquals, level, scenario, test } from "#test";

const WARM = "21°C or higher";
const warmDay = (config = {}) => scenario("./v2.ts", { config }).forecast("gfs_seamless", 28);

test("takes half the depth within a cent of the best price", () => {
  const asks = [level(40, 20), level(41, 40), level(45, 500)];
  const session = warmDay().feed({ type: "book", marketId: WARM, bids: [level(38, 100)], asks });
  assertEquals(session.orders(), ["buy 30 YES of 21°C or higher at 41: filled"]);
  assertEquals(session.fills(), ["buy 20 YES of 21°C or higher at 40", "buy 10 YES of 21°C or higher at 41"]);
});

test("does not cross a wide spread", () => {
  const session = warmDay().book(WARM, 29, 40);
  assertEquals(session.orders(), []);
  assertEquals(session.book(WARM, 30, 40).orders().length, 1);
});

test("does not buy while the models disagree", () => {
  const session = warmDay().forecast("ecmwf_ifs025", 35).book(WARM, 38, 40);
  assertEquals([session.session().state.phase, session.orders()], ["Models disagree", []]);
});

test("remembers its wait between buys across a restart", () => {
  const session = warmDay({ maxStakeUsd: 100 }).book(WARM, 38, 40);
  session.processRestarts().timePasses("9m").book(WARM, 39, 40);
  assertEquals(session.positions(), ["50 YES of 21°C or higher at 40"]);

  session.timePasses("1m").book(WARM, 38, 40);
  assertEquals(session.positions(), ["100 YES of 21°C or higher at 40"]);
});

test("sells when the bid is above what the forecast now says", () => {
  const session = warmDay().book(WARM, 38, 40).forecast("gfs_seamless", 12);
  assertEquals(session.fills(), ["buy 50 YES of 21°C or higher at 40", "sell 50 YES of 21°C or higher at 38"]);
});
