package dev.isobar.core.market;

/**
 * An instrument's best prices.
 *
 * @param timeMs by the clock of the venue or the file
 * @param tradeable false while the market is shut or the feed is in doubt; the prices are then the last known
 */
public record Quote(String instrument, long timeMs, long bidNanos, long askNanos, boolean tradeable) {
    public long midNanos() {
        return (bidNanos + askNanos) / 2;
    }

    public Quote untradeable() {
        return new Quote(instrument, timeMs, bidNanos, askNanos, false);
    }
}
