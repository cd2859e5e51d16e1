package dev.isobar.core.market;

/** Asks for complete mid candles, oldest first: the last {@code count} that start from {@code fromMs} and before {@code toMs}. */
public record CandleQuery(String instrument, Granularity granularity, int count, long fromMs, long toMs) {
    /** As many as OANDA returns at once. */
    public static final int MAX_COUNT = 5_000;

    public static CandleQuery latest(String instrument, Granularity granularity, int count) {
        return new CandleQuery(instrument, granularity, Math.min(count, MAX_COUNT), Long.MIN_VALUE, Long.MAX_VALUE);
    }

    public boolean isRange() {
        return fromMs != Long.MIN_VALUE;
    }

    public boolean covers(Candle candle) {
        return candle.startMs() >= fromMs && candle.startMs() < toMs;
    }
}
