package dev.isobar.core.weather;

import dev.isobar.core.market.Event;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How hot one city gets on one local day.
 *
 * @param station the ICAO code that the event resolves on
 * @param brackets one for each of the event's markets, by index
 */
public record TemperatureQuestion(
        String city, LocalDate date, TemperatureUnit unit, String station, ZoneId zone, List<Bracket> brackets)
        implements Event.Question {
    /** An event that asks this question. Its markets are coldest first, whatever order they are given in. */
    public static Event newEvent(
            String slug,
            String city,
            LocalDate date,
            TemperatureUnit unit,
            String station,
            ZoneId zone,
            List<BracketMarket> markets) {
        List<BracketMarket> sorted = markets.stream()
                .sorted(Comparator.comparing(BracketMarket::bracket, Bracket.COLDEST_FIRST))
                .toList();
        List<Bracket> brackets = sorted.stream().map(BracketMarket::bracket).toList();
        return new Event(
                slug,
                sorted.stream().map(BracketMarket::market).toList(),
                new TemperatureQuestion(city, date, unit, station, zone, brackets));
    }

    /** Throws {@link IllegalArgumentException} if the event asks something else. */
    public static TemperatureQuestion of(Event event) {
        if (event.question() instanceof TemperatureQuestion question) {
            return question;
        }
        throw new IllegalArgumentException(event.slug() + " is not a temperature event");
    }

    /** The markets of a temperature event, each with its bracket. */
    public static List<BracketMarket> marketsOf(Event event) {
        List<Bracket> brackets = of(event).brackets;
        return IntStream.range(0, brackets.size())
                .mapToObj(index -> BracketMarket.of(event.markets().get(index), brackets.get(index)))
                .toList();
    }

    public long dayStartMs() {
        return date.atStartOfDay(zone).toInstant().toEpochMilli();
    }

    /** Exclusive. The day has 23 or 25 hours when the clocks change. */
    public long dayEndMs() {
        return date.plusDays(1).atStartOfDay(zone).toInstant().toEpochMilli();
    }
}
