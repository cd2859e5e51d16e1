package dev.isobar.cli.testing;

import static java.util.Map.entry;

import dev.isobar.actors.Json;
import dev.isobar.actors.scenario.Scenario;
import dev.isobar.actors.scenario.ScenarioPrice;
import dev.isobar.actors.store.HistoryStore;
import dev.isobar.core.BadInputException;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.core.market.Granularity;
import java.util.Map;
import java.util.function.BiFunction;

/** The steps and views of {@link Scenario} as a test calls them. strategies/test/scenario.ts has their types. */
final class ScenarioMembers {
    /** A step gives the scenario, and a view what it shows. */
    static final Map<String, BiFunction<Scenario, Arguments, Object>> BY_NAME = Map.ofEntries(
            member(
                    "book",
                    (scenario, given) -> scenario.book(
                            given.next("bracket").text(),
                            given.next("bidCents").cents(),
                            given.next("askCents").cents())),
            member(
                    "trade",
                    (scenario, given) -> scenario.trade(
                            given.next("bracket").text(),
                            ScenarioValues.side(given.next("takerSide")),
                            given.next("cents").cents(),
                            given.next("shares").shares())),
            member("booksGoStale", (scenario, _) -> scenario.booksGoStale()),
            member(
                    "forecast",
                    (scenario, given) -> scenario.forecast(
                            given.next("model").text(),
                            given.rest("maxima").stream()
                                    .mapToDouble(Argument::degrees)
                                    .toArray())),
            member("observation", ScenarioMembers::observation),
            member("resolvesTo", ScenarioMembers::resolvesTo),
            member(
                    "resolves",
                    (scenario, given) -> scenario.resolves(
                            given.next("market").text(),
                            given.next("payoutCents").cents())),
            member(
                    "feed",
                    (scenario, given) -> scenario.feed(given.rest("news").stream()
                            .map(line -> ScenarioValues.news(line, scenario.now()))
                            .toArray(FeedEvent[]::new))),
            member("eventOpens", (scenario, given) -> scenario.eventOpens(ScenarioValues.event(given.next("event")))),
            member("on", (scenario, given) -> scenario.on(given.next("slug").text())),
            member(
                    "price",
                    (scenario, given) -> scenario.price(
                            given.next("instrument").text(),
                            given.next("bid").number(),
                            given.next("ask").number())),
            member(
                    "prices",
                    (scenario, given) -> scenario.prices(given.rest("prices").stream()
                            .map(ScenarioValues::price)
                            .toArray(ScenarioPrice[]::new))),
            member(
                    "candle",
                    (scenario, given) -> scenario.candle(
                            given.next("instrument").text(),
                            given.next("open").number(),
                            given.next("high").number(),
                            given.next("low").number(),
                            given.next("close").number(),
                            given.next("length")
                                    .given()
                                    .map(ScenarioValues::granularity)
                                    .orElse(Granularity.M1))),
            member("pricesGoStale", (scenario, _) -> scenario.pricesGoStale()),
            member(
                    "signal",
                    (scenario, given) -> scenario.signal(
                            given.next("name").text(),
                            ScenarioValues.orNull(given.next("value"), Argument::json),
                            ScenarioValues.orNull(given.next("id"), Argument::text))),
            member(
                    "timePasses",
                    (scenario, given) -> scenario.timePasses(given.next("time").duration())),
            member("processRestarts", (scenario, _) -> scenario.processRestarts()),
            member("pause", (scenario, _) -> scenario.pause()),
            member("resume", (scenario, _) -> scenario.resume()),
            member("stop", (scenario, _) -> scenario.stop()),
            member("now", (scenario, _) -> scenario.now()),
            member("session", (scenario, _) -> scenario.session()),
            member("status", (scenario, _) -> scenario.status()),
            member("account", (scenario, _) -> scenario.account()),
            member("orders", (scenario, _) -> scenario.orders()),
            member("fills", (scenario, _) -> scenario.fills()),
            member("positions", (scenario, _) -> scenario.positions()),
            member("events", (scenario, _) -> scenario.events()),
            member("markets", (scenario, _) -> scenario.markets()),
            member("logs", (scenario, _) -> scenario.logs()),
            member("crashes", (scenario, _) -> scenario.crashes()),
            member(
                    "history",
                    (scenario, given) ->
                            scenario.history(given.next("kind").constant(HistoryStore.Kind.class, Json::word))),
            member("subscriptions", (scenario, _) -> scenario.subscriptions()));

    private ScenarioMembers() {}

    private static Map.Entry<String, BiFunction<Scenario, Arguments, Object>> member(
            String name, BiFunction<Scenario, Arguments, Object> call) {
        return entry(name, call);
    }

    private static Scenario observation(Scenario scenario, Arguments given) {
        double temperature = given.next("temperature").degrees();
        return given.next("measuredAt")
                .given()
                .map(time -> scenario.observation(temperature, time.timeOfDay()))
                .orElseGet(() -> scenario.observation(temperature));
    }

    /** The Java kit, as released, takes any other name to mean that every market loses. */
    private static Scenario resolvesTo(Scenario scenario, Arguments given) {
        String winner = given.next("winningBracket").text();
        if (!scenario.markets().contains(winner)) {
            throw new BadInputException(
                    "The scenario has no bracket " + winner + ". It has: " + String.join(", ", scenario.markets()));
        }
        return scenario.resolvesTo(winner);
    }
}
