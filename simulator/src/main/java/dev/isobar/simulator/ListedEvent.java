package dev.isobar.simulator;

import dev.isobar.core.market.Event;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.core.weather.TemperatureQuestion;
import dev.isobar.core.weather.TemperatureUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** All that the services know of one event now. */
final class ListedEvent {
    final Event event;
    final TemperatureQuestion temperature;
    final List<ListedMarket> markets;
    /** The newest maxima of each model, in the event's unit. */
    final Map<String, List<Double>> forecasts = new HashMap<>();
    /** Every forecast so far, oldest first. */
    final List<FeedEvent.Forecast> pastForecasts = new ArrayList<>();
    /** Temperatures in the event's unit, by when they were measured. */
    final NavigableMap<Long, Double> observations = new TreeMap<>();

    ListedEvent(Event event, MarketVersion version) {
        this.event = event;
        this.temperature = TemperatureQuestion.of(event);
        this.markets = event.markets().stream()
                .map(market -> new ListedMarket(event.slug(), market, version))
                .toList();
    }

    /** The event with only the forecasts that had been made by a time. */
    ListedEvent asOf(long timeMs) {
        ListedEvent past = new ListedEvent(event, MarketVersion.V1);
        pastForecasts.stream()
                .filter(forecast -> forecast.timeMs() <= timeMs)
                .forEach(forecast -> past.forecasts.put(forecast.model(), forecast.maxima()));
        return past;
    }

    ListedMarket market(String marketId) {
        int index = event.indexOf(marketId);
        if (index < 0) {
            throw new IllegalArgumentException(event.slug() + " has no market " + marketId);
        }
        return markets.get(index);
    }

    double celsius(double degrees) {
        return temperature.unit() == TemperatureUnit.C ? degrees : (degrees - 32) * 5 / 9;
    }
}
