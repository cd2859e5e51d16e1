package dev.isobar.core.weather;

import java.util.List;
import java.util.Map;

/** An Open-Meteo model. An ensemble goes by the id that the ensemble service answers with, however it was asked for. */
public record ForecastModel(String id, boolean ensemble) {
    private static final Map<String, String> ENSEMBLE_IDS = Map.of(
            "gfs_seamless", "ncep_gefs_seamless",
            "ecmwf_ifs025", "ecmwf_ifs025_ensemble",
            "icon_seamless", "icon_seamless_eps",
            "gem_global", "gem_global_ensemble",
            "ecmwf_aifs025", "ecmwf_aifs025_ensemble",
            "ecmwf_aifs025_single", "ecmwf_aifs025_ensemble");

    public static final List<ForecastModel> DEFAULTS =
            List.of(deterministic("gfs_seamless"), deterministic("ecmwf_ifs025"), ensembleOf("ecmwf_ifs025"));

    public static ForecastModel deterministic(String id) {
        return new ForecastModel(id, false);
    }

    /** A recording names the model and gives its values; more than one makes it an ensemble. */
    public static ForecastModel recorded(String id, int valueCount) {
        return valueCount > 1 || ENSEMBLE_IDS.containsValue(id) ? ensembleOf(id) : deterministic(id);
    }

    public static ForecastModel ensembleOf(String id) {
        return new ForecastModel(ENSEMBLE_IDS.getOrDefault(id, id), true);
    }
}
