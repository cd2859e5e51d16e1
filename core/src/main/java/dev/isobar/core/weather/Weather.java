package dev.isobar.core.weather;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The outlook for an event's day, in the event's unit.
 *
 * @param models each deterministic model's maximum
 * @param members the maximum of every member of every ensemble
 * @param probabilities one for each bracket, summing to 1
 */
public record Weather(
        long updatedAtMs,
        TemperatureUnit unit,
        Map<String, Double> models,
        List<Double> members,
        double mean,
        double stdDev,
        double iqr,
        boolean bimodal,
        @Nullable Double observedMax,
        List<Double> probabilities,
        long dayStartMs,
        long dayEndMs) {}
