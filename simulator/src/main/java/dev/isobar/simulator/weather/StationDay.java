package dev.isobar.simulator.weather;

import dev.isobar.core.market.FeedEvent;
import dev.isobar.core.weather.TemperatureQuestion;
import dev.isobar.core.weather.TemperatureUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** What the weather services know of one listed day. Temperatures are in its event's unit. */
public final class StationDay {
    final TemperatureQuestion question;
    /** The newest maxima of each model. */
    final Map<String, List<Double>> forecasts = new HashMap<>();
    /** By when they were measured. */
    final NavigableMap<Long, Double> observations = new TreeMap<>();

    private final List<FeedEvent.Forecast> pastForecasts = new ArrayList<>();

    public StationDay(TemperatureQuestion question) {
        this.question = question;
    }

    /** Takes forecasts and observations. Other events are the venue's. */
    public void apply(FeedEvent event) {
        if (event instanceof FeedEvent.Forecast forecast) {
            forecasts.put(forecast.model(), forecast.maxima());
            pastForecasts.add(forecast);
        } else if (event instanceof FeedEvent.Observation observation) {
            observations.put(observation.measuredAtMs(), observation.temperature());
        }
    }

    /** The day with only the forecasts that had been made by a time. */
    StationDay asOf(long timeMs) {
        StationDay past = new StationDay(question);
        pastForecasts.stream().filter(forecast -> forecast.timeMs() <= timeMs).forEach(past::apply);
        return past;
    }

    double celsius(double degrees) {
        return question.unit() == TemperatureUnit.C ? degrees : (degrees - 32) * 5 / 9;
    }
}
