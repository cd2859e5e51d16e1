package dev.isobar.actors.scenario;

import static dev.isobar.actors.scenario.ScenarioPrice.nanos;

import dev.isobar.core.market.Candle;

/** The mid prices of one period. */
public record ScenarioCandle(double open, double high, double low, double close) {
    public ScenarioCandle {
        long openNanos = nanos("open", open);
        long closeNanos = nanos("close", close);
        if (nanos("high", high) < Math.max(openNanos, closeNanos)
                || nanos("low", low) > Math.min(openNanos, closeNanos)) {
            throw new IllegalArgumentException("The open %s and the close %s must lie from the low %s to the high %s"
                    .formatted(open, close, low, high));
        }
    }

    /** A period in which the price did not move. */
    public static ScenarioCandle flat(double price) {
        return new ScenarioCandle(price, price, price, price);
    }

    Candle over(long startMs, long endMs) {
        return new Candle(
                startMs, endMs, nanos("open", open), nanos("high", high), nanos("low", low), nanos("close", close), 1);
    }
}
