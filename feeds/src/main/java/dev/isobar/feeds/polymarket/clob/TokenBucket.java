package dev.isobar.feeds.polymarket.clob;

/** One of the venue's rate limits. Times are {@link System#nanoTime}. */
final class TokenBucket {
    private final int perSecond;
    private final int burst;
    private double tokens;
    private long filledAtNanos;

    TokenBucket(int perSecond, int burst, long nowNanos) {
        this.perSecond = perSecond;
        this.burst = burst;
        this.tokens = burst;
        this.filledAtNanos = nowNanos;
    }

    boolean take(long nowNanos) {
        tokens = Math.min(burst, tokens + (nowNanos - filledAtNanos) * 1e-9 * perSecond);
        filledAtNanos = nowNanos;
        if (tokens < 1) {
            return false;
        }
        tokens--;
        return true;
    }
}
