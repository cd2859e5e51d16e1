import { assertEquals, type FeedEvent, level, ScenarioEvent, type ScenarioOptions, scenario, test } from "#test";

const RUNNERS = ["a", "b", "c"];
const race = (options?: ScenarioOptions) =>
  scenario("./v1.ts", { events: [ScenarioEvent.other("race", RUNNERS).exclusive()], ...options });

/** A book for each runner, two cents wide. */
const asking = (...asks: number[]) =>
  asks.map(
    (ask, i): FeedEvent => ({
      type: "book",
      marketId: RUNNERS[i],
      bids: [level(ask - 2, 100)],
      asks: [level(ask, 100)],
    }),
  );

test("buys a set of YES that costs less than it pays, and gains whoever wins", () => {
  for (const winner of ["a", "c"]) {
    const session = race().feed(asking(20, 30, 45));
    assertEquals(session.positions(), ["100 YES of a at 20", "100 YES of b at 30", "100 YES of c at 45"]);
    assertEquals(session.resolvesTo(winner).account().pnl, 5);
  }
});

test("buys a set of NO when the bids add up to more than 100", () => {
  const session = race().feed(asking(30, 40, 40));
  assertEquals(session.positions(), ["100 NO of a at 72", "100 NO of b at 62", "100 NO of c at 62"]);
  assertEquals(session.resolvesTo("b").account().pnl, 4);
});

test("leaves a gap that the fees would take", () => {
  assertEquals(
    race({ feeRate: 0.1 })
      .feed(asking(20, 30, 45))
      .orders(),
    [],
  );
});

test("waits until every market has a price", () => {
  assertEquals(race().feed(asking(20, 30)).orders(), []);
});

test("sells the other legs when one fails, even across a restart", () => {
  const session = race({ preset: "realistic" }).feed(asking(20, 30, 45));
  // The last leg's price has gone by the time the order arrives.
  session.book("c", 48, 60).processRestarts().timePasses("1s").timePasses("1s");
  assertEquals(session.fills(), [
    "buy 100 YES of a at 20",
    "buy 100 YES of b at 30",
    "sell 100 YES of a at 18",
    "sell 100 YES of b at 28",
  ]);
});

test("does not trade an event in which several markets can win", () => {
  const session = race({ events: [ScenarioEvent.other("goals", RUNNERS)] }).feed(asking(20, 30, 45));
  assertEquals([session.session().state.phase, session.orders()], ["Idle: not an exclusive event", []]);
});
