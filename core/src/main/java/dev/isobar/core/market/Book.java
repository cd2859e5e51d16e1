package dev.isobar.core.market;

import dev.isobar.core.Side;
import java.util.List;

/** The YES book of one market. NO is its mirror. Unless it is live, both sides are empty. */
public record Book(Status status, long timeMs, Ladder bids, Ladder asks) {
    public enum Status {
        /** No feed has described it yet. */
        UNSEEN,
        LIVE,
        /** Live, but made up around a price with no known depth. */
        MARKED,
        /** The feed lost track of it. */
        STALE
    }

    public static final Book UNSEEN = new Book(Status.UNSEEN, 0, Ladder.empty(Side.BUY), Ladder.empty(Side.SELL));

    public static Book of(long timeMs, List<Level> bids, List<Level> asks, long stamp) {
        return new Book(Status.LIVE, timeMs, Ladder.of(Side.BUY, bids, stamp), Ladder.of(Side.SELL, asks, stamp));
    }

    public static Book stale(long timeMs) {
        return new Book(Status.STALE, timeMs, UNSEEN.bids, UNSEEN.asks);
    }

    public boolean isLive() {
        return status == Status.LIVE || status == Status.MARKED;
    }

    /** The bids for {@code BUY}, the asks for {@code SELL}. */
    public Ladder ladder(Side side) {
        return side == Side.BUY ? bids : asks;
    }

    /**
     * The book once a feed has set a level. An order cannot rest where it would trade, so the levels that it crosses are
     * gone, though the feed may say so only later.
     */
    public Book with(long newTimeMs, Side side, long priceMicros, long sizeMicros, long stamp) {
        Ladder other = ladder(side.opposite());
        boolean rests = sizeMicros > 0 && Ladder.tradable(priceMicros);
        return withSides(
                newTimeMs,
                side,
                ladder(side).with(priceMicros, sizeMicros, stamp),
                rests ? other.behind(priceMicros) : other);
    }

    /** The book with another size at one level. That is no news from the venue, so the other side and the time stay. */
    public Book resized(Side side, long priceMicros, long sizeMicros, long stamp) {
        return withSides(timeMs, side, ladder(side).with(priceMicros, sizeMicros, stamp), ladder(side.opposite()));
    }

    private Book withSides(long newTimeMs, Side side, Ladder own, Ladder other) {
        Status live = isLive() ? status : Status.LIVE;
        return side == Side.BUY ? new Book(live, newTimeMs, own, other) : new Book(live, newTimeMs, other, own);
    }
}
