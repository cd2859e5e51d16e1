package dev.isobar.core.market;

/** Mid prices from {@code startMs} up to, but not including, {@code endMs}. */
public record Candle(
        long startMs, long endMs, long openNanos, long highNanos, long lowNanos, long closeNanos, double volume) {
    /** This candle, continued by a later stretch of its period. */
    public Candle followedBy(Candle later) {
        return new Candle(
                startMs,
                endMs,
                openNanos,
                Math.max(highNanos, later.highNanos),
                Math.min(lowNanos, later.lowNanos),
                later.closeNanos,
                volume + later.volume);
    }

    public Candle over(long newStartMs, long newEndMs) {
        return new Candle(newStartMs, newEndMs, openNanos, highNanos, lowNanos, closeNanos, volume);
    }
}
