package dev.isobar.core.strategy;

import dev.isobar.core.weather.ForecastModel;
import java.util.List;

/**
 * The feeds that a strategy wants.
 *
 * @param forecasts empty unless {@code weather} is set
 * @param netHosts the hosts that it asks to reach with {@code fetch}
 */
public record Manifest(boolean book, boolean weather, List<ForecastModel> forecasts, List<String> netHosts) {
    public static final Manifest NOTHING = new Manifest(false, false, List.of(), List.of());
}
