package dev.isobar.feeds.polymarket;

import dev.isobar.core.market.Book;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.core.market.Level;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One market's book as the socket has described it, kept to tell news from echoes and to check it against the venue. */
final class TrackedBook {
    private static final long NEVER = Long.MAX_VALUE;

    private Book book = Book.UNSEEN;
    private long tickMicros;
    private long heardAtMs;
    private long contradictedSinceMs = NEVER;
    private @Nullable MarketMessage lastChange;
    private @Nullable MarketMessage lastTrade;

    TrackedBook(long tickMicros) {
        this.tickMicros = tickMicros;
    }

    /** Whether the message is news, and so should be passed on. */
    boolean accept(MarketMessage message, long nowMs) {
        heardAtMs = nowMs;
        return switch (message.event()) {
            case FeedEvent.Snapshot snapshot -> replace(snapshot, message.mirrored());
            case FeedEvent.LevelChanged change -> book.isLive() && change(change, message, nowMs);
            case FeedEvent.Traded trade -> {
                boolean echo = lastTrade != null
                        && lastTrade.mirrored() != message.mirrored()
                        && lastTrade.event().equals(trade);
                lastTrade = echo ? null : message;
                yield !echo;
            }
            case FeedEvent.TickSizeChanged change -> {
                boolean changed = change.tickMicros() != tickMicros;
                tickMicros = change.tickMicros();
                yield changed;
            }
            case FeedEvent.Marked _, FeedEvent.Resolved _ -> true;
        };
    }

    /** Forgets the book, so that changes are dropped until the next snapshot. */
    void reset(long nowMs) {
        book = Book.UNSEEN;
        heardAtMs = nowMs;
        contradictedSinceMs = NEVER;
        lastChange = null;
    }

    boolean isLive() {
        return book.isLive();
    }

    boolean isQuietSince(long timeMs) {
        return heardAtMs <= timeMs;
    }

    boolean isContradictedSince(long timeMs) {
        return contradictedSinceMs <= timeMs;
    }

    /** The best bid and ask with their sizes. Two views of a book may differ in depth, but not in these. */
    List<List<Level>> top() {
        return topOf(book);
    }

    static List<List<Level>> topOf(Book book) {
        return Stream.of(book.bids(), book.asks())
                .map(ladder -> ladder.levels().stream().limit(1).toList())
                .toList();
    }

    private boolean replace(FeedEvent.Snapshot snapshot, boolean mirrored) {
        Book next = Book.of(0, snapshot.bids(), snapshot.asks(), 0);
        boolean blank = next.bids().isEmpty() && next.asks().isEmpty();
        if (mirrored && book.isLive() && (blank || next.equals(book))) {
            return false;
        }
        book = next;
        contradictedSinceMs = NEVER;
        lastChange = null;
        return true;
    }

    private boolean change(FeedEvent.LevelChanged change, MarketMessage message, long nowMs) {
        Book next = book.with(0, change.side(), change.priceMicros(), change.sizeMicros(), 0);
        boolean echo = lastChange != null && lastChange.mirrored() != message.mirrored() && next.equals(book);
        book = next;
        lastChange = echo ? lastChange : message;
        if (!message.best().equals(MarketMessage.Best.UNSTATED)) {
            contradictedSinceMs = message.best().contradicts(book) ? Math.min(contradictedSinceMs, nowMs) : NEVER;
        }
        return !echo;
    }
}
