package dev.isobar.feeds.weather.openmeteo;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;

/**
 * One model's forecast for one station.
 *
 * @param maximaCelsius for each whole local day, one value or one for each member; empty if the model has none
 */
public record StationForecast(long fetchedAtMs, Map<LocalDate, List<Double>> maximaCelsius) {}
