package dev.isobar.core.fx;

import dev.isobar.core.market.Quote;
import org.jspecify.annotations.Nullable;

/** One instrument on the {@link QuoteBoard}. */
final class ListedInstrument {
    private static final long UNSEEN = Long.MIN_VALUE;

    private Quote quote;
    private long seenAtMs = UNSEEN;
    private @Nullable CandleHistory history;

    /** From its quote currency to the account's, once the board has found the way. */
    @Nullable
    Conversion conversion;

    /** Until the feed sends a price, the saved quote serves only to value positions. */
    ListedInstrument(Quote quote) {
        this.quote = quote;
    }

    void update(Quote newest, long nowMs) {
        quote = newest;
        seenAtMs = nowMs;
    }

    void clockSetBack(long nowMs) {
        seenAtMs = Math.min(seenAtMs, nowMs);
    }

    Quote quote() {
        return quote;
    }

    boolean isSeen() {
        return seenAtMs != UNSEEN;
    }

    boolean isTradeable(long oldestMs) {
        return quote.tradeable() && isSeen() && seenAtMs >= oldestMs;
    }

    CandleHistory history() {
        if (history == null) {
            history = new CandleHistory();
        }
        return history;
    }
}
