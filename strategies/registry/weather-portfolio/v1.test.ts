import { assertEquals, type Scenario, ScenarioEvent, type ScenarioOptions, scenario, test } from "#test";

const COLD = "9°C or below";
const lowIn = (city: string) => ScenarioEvent.temperature(city).city(city).low().markets(COLD, "10°C or higher");

const twoCities = (options?: ScenarioOptions) =>
  scenario("./v1.ts", {
    events: [lowIn("paris"), lowIn("milan")],
    config: { maxEventPercent: 2, maxDayPercent: 3 },
    ...options,
  });

const offerBargain = (session: Scenario, slug: string) =>
  session.on(slug).forecast("gfs_seamless", 2).book(COLD, 38, 40);

const trades = (session: Scenario) =>
  session.history("fills").map(({ event, side, qty }) => `${event}: ${side} ${qty}`);

test("its caps hold across a restart, and a settled event frees its share", () => {
  const session = twoCities();
  offerBargain(session, "paris").processRestarts();
  offerBargain(session, "milan");
  offerBargain(session, "paris");
  assertEquals(trades(session), ["paris: buy 50", "milan: buy 24"]);

  session.on("paris").resolvesTo(COLD).on("milan").book(COLD, 39, 40);
  assertEquals(trades(session), ["paris: buy 50", "milan: buy 24", "milan: buy 27"]);
  assertEquals(session.events()[0], "paris: settled, 30");
});

test("another day has a cap of its own", () => {
  const session = offerBargain(twoCities(), "paris").eventOpens(lowIn("madrid").date("2026-06-02"));
  assertEquals(trades(offerBargain(session, "madrid")), ["paris: buy 50", "madrid: buy 49"]);
});

test("sells what the forecast has turned against", () => {
  const session = offerBargain(twoCities(), "paris").forecast("gfs_seamless", 18);
  assertEquals(trades(session), ["paris: buy 50", "paris: sell 50"]);
});

test("waits ten minutes after a refusal", () => {
  const session = offerBargain(twoCities({ limits: { maxOrderUsd: 1 } }), "paris").book(COLD, 39, 40);
  assertEquals(session.orders(), ["buy 50 YES of 9°C or below at 40: denied"]);
  assertEquals(session.timePasses("10m").book(COLD, 38, 40).orders().length, 2);
});

test("leaves an event without weather alone", () => {
  const session = twoCities()
    .eventOpens(ScenarioEvent.other("final", "home", "away"))
    .book("home", 8, 10);
  assertEquals([session.logs(), session.orders()], [["final is not about a temperature, and is left alone"], []]);
});
