package dev.isobar.actors.scenario;

import static java.util.Objects.requireNonNull;

import dev.isobar.actors.Folders;
import dev.isobar.actors.Json;
import dev.isobar.actors.SessionSpec;
import dev.isobar.core.Micros;
import dev.isobar.core.backtest.Preset;
import dev.isobar.core.market.Event;
import dev.isobar.core.market.FeeSchedule;
import dev.isobar.core.risk.Limits;
import dev.isobar.core.weather.BracketLabel;
import dev.isobar.core.weather.BracketMarket;
import dev.isobar.core.weather.TemperatureQuestion;
import dev.isobar.core.weather.TemperatureUnit;
import dev.isobar.feeds.polymarket.Listing;
import dev.isobar.host.CompiledStrategy;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;

/** How a {@link Scenario} begins. */
public final class ScenarioSetup {
    private final Path strategy;
    private List<String> labels = List.of("19°C or below", "20°C", "21°C or higher");
    private String configJson = "{}";
    private BigDecimal cash = BigDecimal.valueOf(1000);
    private BigDecimal feeRate = BigDecimal.ZERO;
    private Limits limits = Limits.NONE;
    private Preset preset = Preset.IDEAL;

    ScenarioSetup(Path strategy) {
        this.strategy = strategy;
    }

    /** Labelled as on Polymarket. A bracket's label is also its market id. */
    public ScenarioSetup brackets(String... newLabels) {
        labels = List.of(newLabels);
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

    /** Returns once the strategy has initialised, or failed to. */
    public Scenario start() {
        Path dataDir = Folders.temporary("isobar-scenario");
        try {
            return new Scenario(this, dataDir);
        } catch (RuntimeException e) {
            Folders.delete(dataDir);
            throw e;
        }
    }

    Path strategy() {
        return strategy;
    }

    Preset preset() {
        return preset;
    }

    SessionSpec spec(CompiledStrategy compiled) {
        List<BracketMarket> markets = labels.stream()
                .map(label -> new BracketMarket(
                        label,
                        label,
                        requireNonNull(BracketLabel.parse(label, TemperatureUnit.C), () -> label + " is not a bracket"),
                        Micros.CENT,
                        Micros.of(5),
                        new FeeSchedule(feeRate, 1)))
                .toList();
        Event event = TemperatureQuestion.newEvent(
                "scenario",
                "london",
                LocalDate.of(2026, 6, 1),
                markets.getFirst().bracket().unit(),
                "EGLC",
                ZoneId.of("Europe/London"),
                markets);
        return new SessionSpec(
                "scenario",
                "scenario",
                SessionSpec.Mode.PAPER,
                new SessionSpec.Code(compiled.id(), compiled.sha256(), configJson),
                new SessionSpec.OneEvent(new Listing(event, null, List.of(), List.of()), null),
                cash,
                limits,
                null,
                1,
                TemperatureQuestion.of(event).dayStartMs() + Duration.ofHours(9).toMillis());
    }
}
