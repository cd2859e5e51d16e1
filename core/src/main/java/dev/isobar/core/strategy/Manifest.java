package dev.isobar.core.strategy;

import dev.isobar.core.weather.ForecastModel;
import java.util.List;
import java.util.stream.Stream;

/**
 * The feeds that a strategy wants.
 *
 * @param forecasts empty unless {@code weather} is set
 * @param netHosts the hosts that it asks to reach with {@code fetch}
 * @param instruments the currency pairs whose prices it wants
 */
public record Manifest(
        boolean book, boolean weather, List<ForecastModel> forecasts, List<String> netHosts, List<String> instruments) {
    public static final Manifest NOTHING = new Manifest(false, false, List.of(), List.of());

    public Manifest(boolean book, boolean weather, List<ForecastModel> forecasts, List<String> netHosts) {
        this(book, weather, forecasts, netHosts, List.of());
    }

    public static Manifest ofPrices(List<String> instruments) {
        return new Manifest(false, false, List.of(), List.of(), instruments);
    }

    /** False for a tick of a feed that was not asked for. */
    public boolean wants(Callback callback) {
        if (callback instanceof Callback.PriceTick tick) {
            return instruments.contains(tick.quote().instrument());
        }
        return callback instanceof Callback.BookTick ? book : weather || !(callback instanceof Callback.WeatherTick);
    }

    public List<String> feedNames() {
        if (!instruments.isEmpty()) {
            return List.of("prices");
        }
        return Stream.concat(book ? Stream.of("book") : Stream.empty(), weather ? Stream.of("weather") : Stream.empty())
                .toList();
    }
}
