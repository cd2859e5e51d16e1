package dev.isobar.core.weather;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * How far one model was from one day's outcome at one station.
 *
 * @param celsius the forecast less the outcome
 * @param settledAtMs from when this could be known
 */
public record ForecastError(ForecastModel model, LocalDate date, double celsius, long settledAtMs) {
    private static final int DAYS_REMEMBERED = 30;
    private static final int SHRINKAGE_DAYS = 3;

    /** A model's mean error on the last days that had settled before {@code nowMs}, shrunk towards zero while they are few. */
    static double biasCelsius(List<ForecastError> errors, ForecastModel model, long nowMs) {
        double[] recent = errors.stream()
                .filter(error -> error.model().equals(model) && error.settledAtMs() < nowMs)
                .sorted(Comparator.comparing(ForecastError::date).reversed())
                .limit(DAYS_REMEMBERED)
                .mapToDouble(ForecastError::celsius)
                .toArray();
        return Arrays.stream(recent).sum() / (recent.length + SHRINKAGE_DAYS);
    }
}
