package dev.isobar.core.prediction;

/**
 * The size ahead of a resting order at its price.
 *
 * <p>A trade shows up twice, as a print and as a smaller level, in either order. So what a shrinking level takes off the
 * queue is remembered for a moment, and a print first explains that before it takes any more.
 */
record QueuePosition(long aheadMicros, long shrunkMicros, long shrunkAtMs) {
    static final QueuePosition FRONT = behind(0);

    private static final long SAME_TRADE_WINDOW_MS = 1_000;

    static QueuePosition behind(long aheadMicros) {
        return new QueuePosition(aheadMicros, 0, 0);
    }

    /** Cancellations are taken to come from behind, until the level is smaller than the queue. */
    QueuePosition afterLevel(long levelMicros, long nowMs) {
        return levelMicros >= aheadMicros
                ? this
                : new QueuePosition(levelMicros, unexplainedMicros(nowMs) + aheadMicros - levelMicros, nowMs);
    }

    /** How much of a trade at the order's price gets through to it. */
    long reachingMicros(long tradeMicros, long nowMs) {
        return Math.max(0, tradeMicros - unexplainedMicros(nowMs) - aheadMicros);
    }

    QueuePosition afterTrade(long tradeMicros, long nowMs) {
        long explained = Math.min(tradeMicros, unexplainedMicros(nowMs));
        return new QueuePosition(
                Math.max(0, aheadMicros - (tradeMicros - explained)), unexplainedMicros(nowMs) - explained, shrunkAtMs);
    }

    private long unexplainedMicros(long nowMs) {
        return nowMs - shrunkAtMs <= SAME_TRADE_WINDOW_MS ? shrunkMicros : 0;
    }
}
