package dev.isobar.actors.scenario;

import dev.isobar.actors.Folders;
import dev.isobar.actors.Json;
import dev.isobar.actors.SessionSpec;
import dev.isobar.core.Micros;
import dev.isobar.core.backtest.Preset;
import dev.isobar.core.market.Candle;
import dev.isobar.core.market.Event;
import dev.isobar.core.market.FeeSchedule;
import dev.isobar.core.market.Granularity;
import dev.isobar.core.market.Instruments;
import dev.isobar.core.polymarket.EventSelection;
import dev.isobar.core.risk.Limits;
import dev.isobar.core.strategy.StrategyCrash;
import dev.isobar.feeds.polymarket.Listing;
import dev.isobar.host.CompiledStrategy;
import dev.isobar.host.StrategyHost;
import dev.isobar.host.meta.StrategyMeta;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;

/** How a {@link Scenario} begins. */
public final class ScenarioSetup {
    private record PastCandle(String instrument, Candle candle) {}

    private final Supplier<ScenarioHost> host;
    private final Function<Path, CompiledStrategy> compiler;

    /** The names of what was set that suits only one style, so that the other can refuse it. */
    private final Set<String> onlyForEvents = new TreeSet<>();

    private final Set<String> onlyForCurrencies = new TreeSet<>();
    private final List<PastCandle> past = new ArrayList<>();
    private String currency = Instruments.USD;
    private double spreadPips = 1;
    private List<ScenarioEvent> events = List.of(ScenarioEvent.temperature("scenario"));
    private String configJson = "{}";
    private BigDecimal cash = BigDecimal.valueOf(1000);
    private BigDecimal feeRate = BigDecimal.ZERO;
    private Limits limits = Limits.NONE;
    private Preset preset = Preset.IDEAL;

    /** {@code compiler} is given the scenario's temporary folder. */
    ScenarioSetup(Supplier<ScenarioHost> host, Function<Path, CompiledStrategy> compiler) {
        this.host = host;
        this.compiler = compiler;
    }

    /** Labelled as on Polymarket. A bracket's label is also its market id. */
    public ScenarioSetup brackets(String... newLabels) {
        return events(ScenarioEvent.temperature("scenario").markets(newLabels));
    }

    /** In place of the one temperature event. Only a portfolio strategy may be given none, or more than one. */
    public ScenarioSetup events(ScenarioEvent... newEvents) {
        events = List.of(newEvents);
        onlyForEvents.add("brackets or events");
        return this;
    }

    public ScenarioSetup config(Map<String, ?> values) {
        configJson = Json.write(values);
        return this;
    }

    public ScenarioSetup cash(double dollars) {
        cash = Micros.plain(BigDecimal.valueOf(dollars));
        return this;
    }

    public ScenarioSetup feeRate(double rate) {
        feeRate = BigDecimal.valueOf(rate);
        onlyForEvents.add("feeRate");
        return this;
    }

    public ScenarioSetup limits(Limits newLimits) {
        limits = newLimits;
        return this;
    }

    /** With any but {@code IDEAL}, an order needs {@link Scenario#timePasses} to arrive. */
    public ScenarioSetup preset(Preset newPreset) {
        preset = newPreset;
        return this;
    }

    /** The account's, for a class-style strategy. */
    public ScenarioSetup currency(String code) {
        currency = Instruments.currency("currency", code);
        onlyForCurrencies.add("currency");
        return this;
    }

    /** The spread that {@link Scenario#candle} puts around its mid prices. */
    public ScenarioSetup spreadPips(double pips) {
        if (!(pips >= 0 && pips <= 1000)) {
            throw new IllegalArgumentException("spreadPips must be from 0 to 1000, and is " + pips);
        }
        spreadPips = pips;
        onlyForCurrencies.add("spreadPips");
        return this;
    }

    /** The last complete candles before the start, oldest first. They feed {@code getCandles}, and cause no tick. */
    public ScenarioSetup pastCandles(String instrument, Granularity granularity, ScenarioCandle... candles) {
        ScenarioPrice.requireInstrument(instrument);
        long endMs = granularity.startOf(ScenarioEvent.START_MS);
        for (ScenarioCandle candle : List.of(candles).reversed()) {
            long startMs = granularity.startOf(endMs - 1);
            past.add(new PastCandle(instrument, candle.over(startMs, endMs)));
            endMs = startMs;
        }
        onlyForCurrencies.add("pastCandles");
        return this;
    }

    /** Returns once the strategy has initialised, or failed to. */
    public Scenario start() {
        Path dataDir = Folders.temporary("isobar-scenario");
        try {
            return new Scenario(this, host.get(), compiler.apply(dataDir), dataDir);
        } catch (RuntimeException e) {
            Folders.delete(dataDir);
            throw e;
        }
    }

    double spreadPips() {
        return spreadPips;
    }

    void addPastTo(ScriptedCandles candles) {
        past.stream()
                .sorted(Comparator.comparingLong(one -> one.candle().startMs()))
                .forEach(one -> candles.add(one.instrument(), one.candle()));
    }

    Preset preset() {
        return preset;
    }

    List<ScenarioEvent> events() {
        return events;
    }

    FeeSchedule fees() {
        return new FeeSchedule(feeRate, 1);
    }

    SessionSpec.Subject subject(StrategyHost strategies, CompiledStrategy compiled, List<Event> first) {
        StrategyMeta meta;
        try {
            meta = strategies.describe(compiled);
        } catch (StrategyCrash _) {
            // A strategy that cannot be loaded is left to fail in its session, as the test may expect.
            return first.size() == 1 ? oneEvent(first) : portfolio();
        }
        if (meta.classStyle()) {
            refuse(onlyForEvents, "class-style");
            return new SessionSpec.Currencies(currency, null);
        }
        refuse(onlyForCurrencies, "function-style");
        return meta.portfolio() ? portfolio() : oneEvent(first);
    }

    private static void refuse(Set<String> given, String style) {
        if (!given.isEmpty()) {
            throw new IllegalArgumentException(
                    "The strategy is " + style + ", so it takes no " + String.join(", and no ", given));
        }
    }

    private static SessionSpec.Subject portfolio() {
        return new SessionSpec.Portfolio(EventSelection.ofSlugs(List.of()), null);
    }

    private static SessionSpec.Subject oneEvent(List<Event> events) {
        if (events.size() != 1) {
            throw new IllegalArgumentException(
                    "The strategy does not export onEventAdded, so it takes exactly one event");
        }
        return new SessionSpec.OneEvent(new Listing(events.getFirst(), null, List.of(), List.of()), null);
    }

    SessionSpec spec(CompiledStrategy compiled, SessionSpec.Subject subject) {
        return new SessionSpec(
                "scenario",
                "scenario",
                SessionSpec.Mode.PAPER,
                new SessionSpec.Code(compiled.id(), compiled.sha256(), configJson),
                subject,
                cash,
                limits,
                null,
                1,
                ScenarioEvent.START_MS);
    }
}
