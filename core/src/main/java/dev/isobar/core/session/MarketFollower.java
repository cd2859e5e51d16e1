package dev.isobar.core.session;

import dev.isobar.core.strategy.Callback;
import dev.isobar.core.strategy.Manifest;
import dev.isobar.core.weather.WeatherParams;
import java.util.List;

/** Keeps the prices that a strategy has asked for, and posts its ticks. */
public interface MarketFollower {
    /** Ticks from now on are for these feeds only. Posts a tick for each that has data, to bring a new strategy up to date. */
    void follow(Manifest manifest, WeatherParams weatherParams);

    /** The callbacks that introduce the markets, after {@code onInit}. */
    List<Callback> introductions();

    Subscriptions subscriptions();

    void apply(Input.News news);

    /** All news of a step has been applied. */
    void endBatch();

    /** Whether the feed has yet to bring back prices that the session had before it was loaded. */
    boolean lacksPrices();
}
