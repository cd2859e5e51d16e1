package dev.isobar.core.strategy;

import dev.isobar.core.market.Event;
import dev.isobar.core.market.Quote;
import dev.isobar.core.order.Fill;
import dev.isobar.core.order.Order;
import dev.isobar.core.weather.Weather;

/** A call into a strategy. One that the strategy does not export does nothing. */
public sealed interface Callback {
    /** {@code configJson} is an object of the user's values; the host lays them over the strategy's defaults. */
    record Init(String configJson) implements Callback {}

    record MarketsReady(Event event) implements Callback {}

    /** A class-style strategy's {@code init}. For that style, {@link Init} only calls the constructor. */
    record AccountReady() implements Callback {}

    record Restore(String checkpointJson) implements Callback {}

    record Recover() implements Callback {}

    record BookTick(int marketIndex) implements Callback {}

    record WeatherTick(Weather weather) implements Callback {}

    record PriceTick(Quote quote) implements Callback {}

    record Filled(Fill fill) implements Callback {}

    record OrderUpdated(Order order) implements Callback {}

    record Shutdown() implements Callback {}

    default boolean isTick() {
        return this instanceof BookTick || this instanceof WeatherTick || this instanceof PriceTick;
    }

    /** Whether both are ticks of one book, of the weather, or of one instrument. */
    default boolean isTickLike(Callback other) {
        if (this instanceof PriceTick(Quote quote) && other instanceof PriceTick(Quote otherQuote)) {
            return quote.instrument().equals(otherQuote.instrument());
        }
        return this instanceof WeatherTick ? other instanceof WeatherTick : this instanceof BookTick && equals(other);
    }

    /** News of the strategy's own orders, which is never dropped. */
    default boolean isNotice() {
        return this instanceof Filled || this instanceof OrderUpdated;
    }
}
