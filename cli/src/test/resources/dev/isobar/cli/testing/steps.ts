// Every step and view, with each spelling of its arguments. All of these pass.

import {
  assert,
  assertEquals,
  assertMatch,
  assertObjectMatch,
  assertRejects,
  assertStringIncludes,
  assertThrows,
  level,
  ScenarioEvent,
  scenario,
  test,
} from "#test";
import { double } from "./echo.ts";

const START = Date.UTC(2026, 5, 1, 8);

test("buys once, even across a restart", () => {
  const session = scenario("./echo.ts", { cash: 100 });
  session.book("20°C", 26, 28).processRestarts().book("20°C", 25, 27);
  assertEquals(session.orders(), ["buy 10 YES of 20°C at 30: filled"]);
  assertEquals(session.fills(), ["buy 10 YES of 20°C at 28"]);
  assertEquals(session.account(), { cash: 97.2, equity: 99.8, pnl: -0.2, currency: "USD" });
  assertObjectMatch(session.session(), { status: "running", initialCash: 100, positions: [{ yes: 10 }] });
  assertObjectMatch(session.history("FILLS")[0], { px: 28, maker: false });
  assertEquals(session.history("ledger")[0].amount, -2.8);
  assertEquals(session.subscriptions(), ["book", "closure", "weather"]);

  session.resolvesTo("20°C");
  assertEquals([session.status(), session.subscriptions(), session.positions()], ["settled", [], []]);
});

test("options", () => {
  const session = scenario("./echo.js", {
    brackets: ["79°F or below", "80°F or higher"],
    config: { depth: { of: [1.5] } },
    feeRate: 0.05,
    preset: "worst-case",
    limits: { maxOpenOrders: 3 },
  });
  assertEquals(session.logs(), ['{"depth":{"of":[1.5]}}']);
  assertEquals(session.markets(), ["79°F or below", "80°F or higher"]);
  assertEquals(session.session().limits.maxOpenOrders, 3);
  assertEquals(session.book("80°F or higher", 18, 20).orders(), ["buy 10 YES of 80°F or higher at 30: pending"]);
  assertEquals(session.timePasses("5s").history("fills")[0].fee, 0.08);
});

test("weather", () => {
  const session = scenario("./echo.ts").forecast("gfs_seamless", 20);
  session.forecast("ecmwf_ifs025_ensemble", 19, 20).forecast("ecmwf_ifs025_ensemble", [19, 20, 21]);
  assertEquals(session.logs().at(-2), 'models {"gfs_seamless":20}, 3 members');
  assertEquals(session.observation(25, "7:00").observation(18, "07:00").logs().at(-1), "max 18");
  assertEquals(session.observation(19).logs().at(-1), "max 19");
});

test("market news", () => {
  const session = scenario("./echo.ts");
  const marketId = "20°C";
  session
    .feed({ type: "tickSize", marketId, tickSize: 0.1 }, { type: "book", marketId, bids: [], asks: [level(50, 5)] })
    .feed([{ type: "level", marketId, side: "bid", price: 40.5, size: 1 }])
    .feed({ type: "stale", marketId })
    .feed({ type: "mark", marketId, price: 60 })
    .booksGoStale()
    .feed({ type: "forecast", model: "gfs_seamless", max: 21 }, { type: "observation", temperature: 17 });
  assertEquals(session.logs(), [
    "20°C NaN/50 by 0.1",
    "20°C 40.5/50 by 0.1",
    "20°C NaN/NaN by 0.1",
    "20°C 59/61 by 0.1",
    "20°C NaN/NaN by 0.1",
    'models {"gfs_seamless":21}, 0 members',
    "max 17",
  ]);

  session.book(marketId, 33, 40).signal("bid", null).trade(marketId, "SELL", 34, 4);
  session.feed({ type: "trade", marketId, side: "sell", price: 34, size: 6 });
  assertEquals(session.fills(), ["buy 4 YES of 20°C at 35", "buy 6 YES of 20°C at 35"]);
  session.resolves(marketId, 50).feed({ type: "resolved", marketId: "19°C or below", payout: 50 });
  assertEquals(session.account().pnl, 1.5);
});

test("signals, and control", () => {
  const events = [ScenarioEvent.temperature("x").date(new Date(START + 86_400_000))];
  const session = scenario("./echo.ts", { events })
    .signal("a", { b: [1] }, "id")
    .signal("a", 2, "id");
  assertEquals(session.logs(), ['a {"b":[1]} in 2026-06-02']);
  assertEquals([session.pause().status(), session.resume().status()], ["paused", "running"]);
  assertEquals(session.stop().status(), "stopped");
  assertThrows(() => session.pause(), Error, "the session has stopped");
  session.close();
  assertThrows(() => session.orders(), Error, "closed");
});

test("durations", () => {
  const session = scenario("./echo.ts");
  const times = [1500, "250ms", "5m", "PT5M", "1h30m", "1.5 hours", "10min", "2d", "P1D", "0s"].map((time) => {
    const before = session.now();
    return (session.timePasses(time).now() - before) / 1000;
  });
  assertEquals(times, [1.5, 0.25, 300, 300, 5400, 5400, 600, 172_800, 86_400, 0]);
});

test("a wrong argument is named", () => {
  const session: any = scenario("./echo.ts");
  const start: any = scenario;
  const mistakes: [() => unknown, string][] = [
    [() => session.book("22°C", 1, 2), "book: The scenario has no bracket 22°C. It has: 19°C or below, 20°C,"],
    [() => session.book("20°C", "1", 2), 'book: bidCents must be cents from 0 to 100, and is "1"'],
    [() => session.book("20°C", 1), "askCents must be cents from 0 to 100, and is missing"],
    [() => session.book("20°C", 1, Number.NaN), "book: an argument is NaN"],
    [() => session.book("20°C", 41, 42, 500), "it takes only bracket, bidCents, askCents, and was given 4"],
    [() => session.resolvesTo("20"), "no bracket 20."],
    [() => session.forecast("gfs_seamless"), "maxima must be one or more values"],
    [() => session.trade("20°C", "bid", 1, 2), "takerSide must be one of buy, sell"],
    [() => session.timePasses("soon"), 'time must be milliseconds, or a time such as "5m"'],
    [() => session.timePasses("1h30"), "time must be"],
    [() => session.timePasses(-1), "time must be"],
    [() => session.observation(1, "25:00"), "measuredAt must be a time of day"],
    [() => session.history("trades"), "kind must be one of orders, fills, ledger, equity, logs"],
    [() => session.feed({ type: "mark", market: "20°C" }), 'unknown field "market". Did you mean "marketId"?'],
    [() => session.signal("a", new Map()), "is a Map, which is not JSON"],
    [() => session.on("paris"), "no event paris. It has: scenario"],
    [() => session.eventOpens("paris"), "does not export onEventAdded"],
    [() => session.price("EUR_USD", 1, 1), "function-style"],
    [() => start("./echo.ts", { csah: 1 }), 'scenario: options has the unknown field "csah". Did you mean "cash"?'],
    [() => start("./echo.ts", { limits: { maxOrderUsd: -1 } }), "options.limits.maxOrderUsd must be a positive amount"],
    [() => start("./echo.ts", { brackets: ["warm"] }), "warm is not a bracket"],
    [() => start("./echo.ts", { events: [{ slug: "x", city: "atlantis" }] }), 'Unknown city "atlantis"'],
    [() => start("./echo.ts", { currency: "EUR" }), "function-style, so it takes no currency"],
    [() => start("./ehco.ts"), "There is no strategy file"],
    [() => start("../outside.ts"), "../outside.ts is outside the test's root folder"],
    [() => start("./link.ts"), "./link.ts is outside the test's root folder"],
    [() => start("ma-cros"), 'Unknown strategy "ma-cros"'],
    [() => start("ma-cross").book("20°C", 1, 2), "class-style"],
    [() => start("ma-cross@v1").price("EURUSD", 1, 1), '"EURUSD" is not an instrument'],
  ];
  for (const [mistake, message] of mistakes) assertThrows(mistake, Error, message);
});

test("a crash may be looked at in four ways", () => {
  const crashed = () => scenario("./echo.ts").book("20°C", 11, 13);
  assertMatch(crashed().crashes()[0], /^RangeError: unlucky price at echo\.ts:\d+/);
  assertEquals(crashed().status(), "failed");
  assertStringIncludes(String(crashed().session().error), "unlucky price");
  assertEquals(crashed().session().restarts, 4);
});

test("a crash that is only read in the log", () => {
  const session = scenario("./echo.ts").book("20°C", 11, 13);
  assert(session.logs().some((line) => line.includes("unlucky price")));
});

test("a strategy cannot import the test module", () => {
  assertMatch(scenario("./imports-test.ts").crashes()[0], /cannot import "#test", as it does at imports-test\.ts:2\./);
});

let runs = 0;
for (const name of ["a test leaves nothing", "for the next"]) {
  test(name, () => {
    assertEquals([++runs, localStorage.length, "left" in globalThis], [1, 0, false]);
    localStorage.setItem("left", "behind");
    Object.assign(globalThis, { left: "behind" });
  });
}

test("an async test waits on a clock of its own", async (t) => {
  await new Promise((resolve) => setTimeout(resolve, 3_600_000));
  await t.step("the time", () => assertEquals(Date.now(), START + 3_600_000));
});

test({
  name: "it has a strategy's modules and globals, and no network",
  async fn() {
    assertEquals(double(2), 4);
    assertEquals(structuredClone({ port: new URL("http://127.0.0.1:1/").port }), { port: "1" });
    await assertRejects(() => fetch("http://127.0.0.1:1/"), TypeError, "no net permission");
    assertEquals(
      ["Deno", "process", "require", "Java", "load"].filter((name) => name in globalThis),
      [],
    );
  },
});

test.skip("skipped", () => assert(false));
test("ignored", { ignore: true }, () => assert(false));
