package dev.isobar.core.market;

import dev.isobar.core.Micros;
import java.util.List;

/** How a price with no known depth becomes a book: one level a side, half the spread away, rounded outwards. */
public record MarkSpread(long spreadMicros, long depthMicros) {
    public static final MarkSpread DEFAULT = new MarkSpread(2 * Micros.CENT, 100 * Micros.ONE);

    /** A side that would fall outside the tradable prices is empty. */
    public FeedEvent.Snapshot book(FeedEvent.Marked mark, long tickMicros) {
        long bid = Math.floorDiv(2 * mark.priceMicros() - spreadMicros, 2 * tickMicros) * tickMicros;
        long ask = Math.ceilDiv(2 * mark.priceMicros() + spreadMicros, 2 * tickMicros) * tickMicros;
        return new FeedEvent.Snapshot(mark.timeMs(), mark.marketId(), side(bid, tickMicros), side(ask, tickMicros));
    }

    private List<Level> side(long priceMicros, long tickMicros) {
        boolean tradable = priceMicros >= tickMicros && priceMicros <= Micros.ONE - tickMicros;
        return tradable ? List.of(new Level(priceMicros, depthMicros)) : List.of();
    }
}
