package dev.isobar.core.market;

import dev.isobar.core.weather.Bracket;
import dev.isobar.core.weather.TemperatureUnit;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;

/**
 * One city's temperature on one local day.
 *
 * @param station the ICAO code that the event resolves on
 * @param markets coldest first, whatever order they were given in; a market's place here is its index
 */
public record TemperatureEvent(
        String slug,
        String city,
        LocalDate date,
        TemperatureUnit unit,
        String station,
        ZoneId zone,
        List<Market> markets) {

    public static final int MAX_MARKETS = 256;

    public TemperatureEvent {
        markets = markets.stream()
                .sorted(Comparator.comparing(Market::bracket, Bracket.COLDEST_FIRST))
                .toList();
    }

    /** The market's index, or -1 if it is not of this event. */
    public int indexOf(String marketId) {
        for (int i = 0; i < markets.size(); i++) {
            if (markets.get(i).marketId().equals(marketId)) {
                return i;
            }
        }
        return -1;
    }

    public long dayStartMs() {
        return date.atStartOfDay(zone).toInstant().toEpochMilli();
    }

    /** Exclusive. The day has 23 or 25 hours when the clocks change. */
    public long dayEndMs() {
        return date.plusDays(1).atStartOfDay(zone).toInstant().toEpochMilli();
    }
}
