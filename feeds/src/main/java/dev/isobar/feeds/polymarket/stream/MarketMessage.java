package dev.isobar.feeds.polymarket.stream;

import dev.isobar.core.market.Book;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.core.market.Ladder;
import org.jspecify.annotations.Nullable;

/**
 * One thing that the venue says about a market, turned to the YES side.
 *
 * @param mirrored whether it was said of the NO token
 * @param best the best prices that the venue claims to follow from it
 * @param sequence null unless it is a book or a change, and the venue has numbered it
 */
record MarketMessage(
        FeedEvent.OfMarket event,
        boolean mirrored,
        Best best,
        @Nullable Sequence sequence) {

    /** The venue's {@code epoch} and {@code seq}. */
    record Sequence(String epoch, long seq) {}

    /** Zero where the venue gives no quote. */
    record Best(long bidMicros, long askMicros) {
        static final Best UNSTATED = new Best(0, 0);

        boolean contradicts(Book book) {
            return contradicts(bidMicros, book.bids()) || contradicts(askMicros, book.asks());
        }

        private static boolean contradicts(long priceMicros, Ladder ladder) {
            return priceMicros != 0 && (ladder.isEmpty() || ladder.priceMicros(0) != priceMicros);
        }
    }
}
