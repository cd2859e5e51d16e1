package dev.isobar.core.strategy;

import dev.isobar.core.weather.ForecastModel;
import java.util.List;
import java.util.stream.Stream;

/**
 * The feeds that a strategy wants.
 *
 * @param forecasts empty unless {@code weather} is set
 * @param netHosts the hosts that it asks to reach with {@code fetch}
 */
public record Manifest(boolean book, boolean weather, List<ForecastModel> forecasts, List<String> netHosts) {
    public static final Manifest NOTHING = new Manifest(false, false, List.of(), List.of());

    public List<String> feedNames() {
        return Stream.concat(book ? Stream.of("book") : Stream.empty(), weather ? Stream.of("weather") : Stream.empty())
                .toList();
    }
}
