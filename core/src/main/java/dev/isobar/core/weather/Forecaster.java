package dev.isobar.core.weather;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gives one event's {@link WeatherLog#outlook}. Runs over the same recording can share one that remembers. */
@FunctionalInterface
public interface Forecaster {
    Forecaster AFRESH = WeatherLog::outlook;

    @Nullable
    Weather outlook(WeatherLog log, List<ForecastModel> wanted, WeatherParams params, long nowMs);
}
