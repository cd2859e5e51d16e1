package dev.isobar.core.weather;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The temperatures reported of one day, and the highest that has not been corrected away. */
final class Readings {
    /** More than one a minute. Reports of further times still count, but cannot be corrected. */
    static final int MAX_CORRECTABLE = 2_000;

    private final Map<Long, Double> correctable = new HashMap<>(0);
    private double finalMax = Double.NEGATIVE_INFINITY;
    private double max = Double.NEGATIVE_INFINITY;

    void add(long observedAtMs, double temperature, boolean canBeCorrected) {
        Double replaced = null;
        if (canBeCorrected && (correctable.size() < MAX_CORRECTABLE || correctable.containsKey(observedAtMs))) {
            replaced = correctable.put(observedAtMs, temperature);
        } else {
            finalMax = Math.max(finalMax, temperature);
        }
        max = replaced == null ? Math.max(max, temperature) : Math.max(finalMax, Collections.max(correctable.values()));
    }

    /** Null until there is a report. */
    @Nullable
    Double max() {
        return max == Double.NEGATIVE_INFINITY ? null : max;
    }
}
