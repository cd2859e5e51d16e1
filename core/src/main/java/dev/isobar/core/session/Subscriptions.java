package dev.isobar.core.session;

import dev.isobar.core.weather.ForecastModel;
import java.util.List;

/** The feeds that a session needs at present. */
public sealed interface Subscriptions {
    /** The markets' results are always followed. {@code forecasts} is empty when weather is not. */
    record EventFeeds(boolean books, List<ForecastModel> forecasts) implements Subscriptions {}

    /** Sorted by name. They include the pairs that convert profit to the account's currency. */
    record Prices(List<String> instruments) implements Subscriptions {}
}
