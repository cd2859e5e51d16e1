package dev.isobar.core.weather;

import dev.isobar.core.market.TemperatureEvent;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The newest forecast of each model for one event, and the highest temperature seen on its day. */
public final class WeatherLog {
    static final int MAX_MODELS = 64;

    private final TemperatureEvent event;
    private final Map<ForecastModel, List<Double>> forecasts = new HashMap<>();
    private @Nullable Double observedMax;
    private long updatedAtMs;

    public WeatherLog(TemperatureEvent event) {
        this.event = event;
    }

    public void forecast(ForecastModel model, List<Double> maxima, long nowMs) {
        if (!maxima.isEmpty() && (forecasts.size() < MAX_MODELS || forecasts.containsKey(model))) {
            forecasts.put(model, maxima);
            updatedAtMs = nowMs;
        }
    }

    /** Returns whether the observation counts, which it does only within the event's local day. */
    public boolean observe(long observedAtMs, double temperature, long nowMs) {
        if (observedAtMs < event.dayStartMs() || observedAtMs >= event.dayEndMs()) {
            return false;
        }
        observedMax = observedMax == null ? temperature : Math.max(observedMax, temperature);
        updatedAtMs = nowMs;
        return true;
    }

    /** The outlook from the wanted models alone, or null while none of them has a forecast. */
    public @Nullable Weather outlook(List<ForecastModel> wanted, WeatherParams params) {
        Map<String, Double> models = new LinkedHashMap<>();
        List<Double> members = new ArrayList<>();
        for (ForecastModel model : wanted) {
            List<Double> maxima = forecasts.getOrDefault(model, List.of());
            if (model.ensemble()) {
                members.addAll(maxima);
            } else if (!maxima.isEmpty()) {
                models.put(model.id(), maxima.getFirst());
            }
        }
        if (models.isEmpty() && members.isEmpty()) {
            return null;
        }
        return new WeatherModel(event, params)
                .outlook(updatedAtMs, Collections.unmodifiableMap(models), List.copyOf(members), observedMax);
    }
}
