package dev.isobar.simulator;

import dev.isobar.core.market.TemperatureEvent;
import dev.isobar.core.market.TemperatureUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** All that the services know of one event now. */
final class ListedEvent {
    final TemperatureEvent event;
    final List<ListedMarket> markets;
    /** The newest maxima of each model, in the event's unit. */
    final Map<String, List<Double>> forecasts = new HashMap<>();
    /** Temperatures in the event's unit, by when they were measured. */
    final NavigableMap<Long, Double> observations = new TreeMap<>();

    ListedEvent(TemperatureEvent event, MarketVersion version) {
        this.event = event;
        this.markets = event.markets().stream()
                .map(market -> new ListedMarket(event.slug(), market, version))
                .toList();
    }

    ListedMarket market(String marketId) {
        int index = event.indexOf(marketId);
        if (index < 0) {
            throw new IllegalArgumentException(event.slug() + " has no market " + marketId);
        }
        return markets.get(index);
    }

    double celsius(double degrees) {
        return event.unit() == TemperatureUnit.C ? degrees : (degrees - 32) * 5 / 9;
    }
}
