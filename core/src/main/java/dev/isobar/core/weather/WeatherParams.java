package dev.isobar.core.weather;

import org.jspecify.annotations.Nullable;

/**
 * What a strategy may tune in the weather model.
 *
 * @param iqrThreshold in the event's unit; null for the model's default
 * @param bimodalityPenalty from 0 to 1; null for the model's default
 * @param stationBias whether each model is corrected by its past errors at the station
 */
public record WeatherParams(
        @Nullable Double iqrThreshold, @Nullable Double bimodalityPenalty, boolean stationBias) {
    public WeatherParams(@Nullable Double iqrThreshold, @Nullable Double bimodalityPenalty) {
        this(iqrThreshold, bimodalityPenalty, false);
    }

    public static final WeatherParams DEFAULTS = new WeatherParams(null, null);
}
