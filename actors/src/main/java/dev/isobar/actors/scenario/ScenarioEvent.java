package dev.isobar.actors.scenario;

import static java.util.Objects.requireNonNull;

import dev.isobar.core.Micros;
import dev.isobar.core.market.Event;
import dev.isobar.core.market.FeeSchedule;
import dev.isobar.core.market.Market;
import dev.isobar.core.weather.Bracket;
import dev.isobar.core.weather.BracketLabel;
import dev.isobar.core.weather.BracketMarket;
import dev.isobar.core.weather.Measure;
import dev.isobar.core.weather.TemperatureQuestion;
import dev.isobar.core.weather.TemperatureUnit;
import dev.isobar.feeds.weather.Station;
import dev.isobar.feeds.weather.Stations;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An event for a {@link Scenario}. A market's label is also its id. */
public final class ScenarioEvent {
    /** The day of a temperature event, unless it is given another. A scenario begins at 09:00 on it, London time. */
    private static final LocalDate FIRST_DAY = LocalDate.of(2026, 6, 1);

    static final long START_MS = FIRST_DAY
            .atTime(9, 0)
            .atZone(ZoneId.of("Europe/London"))
            .toInstant()
            .toEpochMilli();

    private final String slug;
    private @Nullable String city;
    private List<String> labels = List.of("19°C or below", "20°C", "21°C or higher");
    private LocalDate date = FIRST_DAY;
    private Measure measure = Measure.HIGH;
    private boolean exclusive;

    private ScenarioEvent(String slug) {
        this.slug = slug;
    }

    /** London's high, in three brackets around 20°C. */
    public static ScenarioEvent temperature(String slug) {
        return new ScenarioEvent(slug).city("london");
    }

    /** An event without weather, whose markets are independent. */
    public static ScenarioEvent other(String slug, String... labels) {
        return new ScenarioEvent(slug).markets(labels);
    }

    /** Brackets are labelled as on Polymarket. */
    public ScenarioEvent markets(String... newLabels) {
        labels = List.of(newLabels);
        return this;
    }

    /** As slugs spell it. It must have a station in the settings. */
    public ScenarioEvent city(String newCity) {
        city = newCity;
        return this;
    }

    public ScenarioEvent date(LocalDate newDate) {
        date = newDate;
        return this;
    }

    /** It is about the day's minimum. */
    public ScenarioEvent low() {
        measure = Measure.LOW;
        return this;
    }

    /** Exactly one of its markets wins, as in every temperature event. */
    public ScenarioEvent exclusive() {
        exclusive = true;
        return this;
    }

    Event build(Stations stations, FeeSchedule fees) {
        if (labels.isEmpty() || Set.copyOf(labels).size() < labels.size()) {
            throw new IllegalArgumentException(
                    "The event " + slug + " needs one or more markets with different labels, and has " + labels);
        } else if (city == null) {
            List<Market> markets = labels.stream()
                    .map(label -> new Market(label, label, Micros.CENT, Micros.of(5), fees))
                    .toList();
            return new Event(slug, slug, null, exclusive, markets, null);
        }
        String known = stations.requireCity(city);
        Station station = requireNonNull(stations.ofCity(known));
        List<BracketMarket> markets = labels.stream()
                .map(label -> new BracketMarket(label, label, bracket(label), Micros.CENT, Micros.of(5), fees))
                .toList();
        return stations.locate(TemperatureQuestion.newEvent(
                slug,
                known,
                date,
                measure,
                markets.getFirst().bracket().unit(),
                station.icao(),
                station.zone(),
                markets));
    }

    private static Bracket bracket(String label) {
        Bracket bracket = BracketLabel.parse(label, TemperatureUnit.C);
        if (bracket == null) {
            throw new IllegalArgumentException(label + " is not a bracket, such as 20°C, 80-81°F or 19°C or below");
        }
        return bracket;
    }
}
