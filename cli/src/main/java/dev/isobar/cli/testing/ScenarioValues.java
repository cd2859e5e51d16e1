package dev.isobar.cli.testing;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.type.TypeReference;
import dev.isobar.actors.Json;
import dev.isobar.actors.scenario.Scenario;
import dev.isobar.actors.scenario.ScenarioCandle;
import dev.isobar.actors.scenario.ScenarioEvent;
import dev.isobar.actors.scenario.ScenarioPrice;
import dev.isobar.actors.scenario.ScenarioSetup;
import dev.isobar.api.http.Fields;
import dev.isobar.api.sessions.SessionRequest;
import dev.isobar.core.Micros;
import dev.isobar.core.Side;
import dev.isobar.core.backtest.Preset;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.core.market.Granularity;
import dev.isobar.core.market.Level;
import dev.isobar.core.risk.Limits;
import dev.isobar.feeds.Values;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads the objects of strategies/test/types.ts as the scenario kit's own values. */
final class ScenarioValues {
    /** By the name of the method of {@link ScenarioSetup} that each calls. */
    static final Map<String, BiConsumer<ScenarioSetup, Argument>> OPTIONS = Map.of(
            "cash", (setup, cash) -> setup.cash(cash.number(0, 1_000_000_000)),
            "config", (setup, config) -> setup.config(fields(config)),
            "limits", (setup, limits) -> setup.limits(limits(limits)),
            "preset", (setup, preset) -> setup.preset(Preset.named(preset.word("ideal", "realistic", "worst-case"))),
            "brackets", (setup, labels) -> setup.brackets(labels.texts()),
            "events", (setup, events) -> setup.events(events(events)),
            "feeRate", (setup, rate) -> setup.feeRate(rate.number(0, 1)),
            "currency", (setup, code) -> setup.currency(code.text()),
            "spreadPips", (setup, pips) -> setup.spreadPips(pips.number()),
            "pastCandles", (setup, series) -> series.oneOrMore().forEach(one -> addPast(setup, one)));

    private ScenarioValues() {}

    static ScenarioSetup configure(ScenarioSetup setup, Argument options) {
        String[] names = OPTIONS.keySet().stream().sorted().toArray(String[]::new);
        options.withFields(names)
                .require(
                        options.field("brackets").given().isEmpty()
                                || options.field("events").given().isEmpty(),
                        "either brackets or events");
        for (String name : names) {
            options.field(name)
                    .given()
                    .ifPresent(value -> requireNonNull(OPTIONS.get(name)).accept(setup, value));
        }
        return setup;
    }

    private static Map<String, Object> fields(Argument object) {
        return Json.MAPPER.convertValue(object.object().json(), new TypeReference<>() {});
    }

    /** As the API reads them. */
    private static Limits limits(Argument limits) {
        return SessionRequest.limits(new Fields(Json.object().set("limits", limits.json()), "options.", "limits"));
    }

    static <T> @Nullable T orNull(Argument optional, Function<Argument, T> reader) {
        return optional.given().map(reader).orElse(null);
    }

    private static ScenarioEvent[] events(Argument events) {
        return events.items().stream().map(ScenarioValues::event).toArray(ScenarioEvent[]::new);
    }

    static ScenarioEvent event(Argument given) {
        if (given.json().isTextual()) {
            return ScenarioEvent.temperature(given.text());
        }
        given.withFields("slug", "city", "date", "low", "markets", "exclusive");
        String slug = given.field("slug").text();
        ScenarioEvent event =
                given.field("city").json().isNull() ? ScenarioEvent.other(slug) : ScenarioEvent.temperature(slug);
        given.field("city").given().map(Argument::text).ifPresent(event::city);
        given.field("date").given().map(Argument::day).ifPresent(event::date);
        given.field("markets").given().map(Argument::texts).ifPresent(event::markets);
        given.field("low").given().filter(Argument::flag).ifPresent(_ -> event.low());
        given.field("exclusive").given().filter(Argument::flag).ifPresent(_ -> event.exclusive());
        return event;
    }

    private static void addPast(ScenarioSetup setup, Argument series) {
        series.withFields("instrument", "granularity", "candles");
        setup.pastCandles(
                series.field("instrument").text(),
                granularity(series.field("granularity")),
                series.field("candles").items().stream()
                        .map(ScenarioValues::candle)
                        .toArray(ScenarioCandle[]::new));
    }

    private static ScenarioCandle candle(Argument candle) {
        if (candle.json().isNumber()) {
            return ScenarioCandle.flat(candle.number());
        }
        candle.withFields("open", "high", "low", "close");
        return new ScenarioCandle(
                candle.field("open").number(),
                candle.field("high").number(),
                candle.field("low").number(),
                candle.field("close").number());
    }

    static Granularity granularity(Argument name) {
        return name.constant(Granularity.class, Granularity::name);
    }

    static Side side(Argument word) {
        return word.constant(Side.class, Json::word);
    }

    static ScenarioPrice price(Argument price) {
        price.withFields("instrument", "bid", "ask");
        return new ScenarioPrice(
                price.field("instrument").text(),
                price.field("bid").number(),
                price.field("ask").number());
    }

    /** Spelt as a line of a recording, but strictly: a test has no use for an unknown field. */
    static FeedEvent news(Argument line, long nowMs) {
        String type = line.field("type")
                .word("book", "level", "trade", "mark", "tickSize", "stale", "forecast", "observation", "resolved");
        return switch (type) {
            case "book" ->
                new FeedEvent.Snapshot(
                        nowMs,
                        market(line.withFields("type", "marketId", "bids", "asks")),
                        levels(line.field("bids")),
                        levels(line.field("asks")));
            case "level" ->
                new FeedEvent.LevelChanged(
                        nowMs,
                        market(line.withFields("type", "marketId", "side", "price", "size")),
                        line.field("side").word("bid", "ask").equals("bid") ? Side.BUY : Side.SELL,
                        micros(line.field("price")),
                        size(line));
            case "trade" ->
                new FeedEvent.Traded(
                        nowMs,
                        market(line.withFields("type", "marketId", "side", "price", "size")),
                        side(line.field("side")),
                        micros(line.field("price")),
                        size(line));
            case "mark" ->
                new FeedEvent.Marked(
                        nowMs, market(line.withFields("type", "marketId", "price")), micros(line.field("price")));
            case "tickSize" ->
                new FeedEvent.TickSizeChanged(
                        nowMs,
                        market(line.withFields("type", "marketId", "tickSize")),
                        Values.tickMicros(
                                "tickSize",
                                BigDecimal.valueOf(line.field("tickSize").cents())));
            case "stale" ->
                new FeedEvent.Staled(
                        nowMs, orNull(line.withFields("type", "marketId").field("marketId"), Argument::text));
            case "forecast" ->
                new FeedEvent.Forecast(
                        nowMs,
                        line.withFields("type", "model", "max", "min")
                                .field("model")
                                .text(),
                        line.field("min").given().orElse(line.field("max")).oneOrMore().stream()
                                .map(Argument::degrees)
                                .toList());
            case "observation" ->
                new FeedEvent.Observation(
                        nowMs,
                        line.withFields("type", "temperature", "observedAt")
                                .field("temperature")
                                .degrees(),
                        orNull(line.field("observedAt"), Argument::timeMs));
            default ->
                new FeedEvent.Resolved(
                        nowMs, market(line.withFields("type", "marketId", "payout")), micros(line.field("payout")));
        };
    }

    private static String market(Argument line) {
        return line.field("marketId").text();
    }

    private static long micros(Argument cents) {
        return Micros.ofCents(BigDecimal.valueOf(cents.cents()));
    }

    private static long size(Argument line) {
        return Micros.of(BigDecimal.valueOf(line.field("size").shares()));
    }

    private static List<Level> levels(Argument side) {
        return side.items().stream()
                .map(level -> {
                    level.require(level.json().isArray() && level.json().size() == 2, "[cents, shares]");
                    return Scenario.level(
                            level.items().get(0).cents(), level.items().get(1).shares());
                })
                .toList();
    }
}
