package dev.isobar.feeds.oanda;

import dev.isobar.core.market.Candle;
import dev.isobar.feeds.MalformedException;
import org.jspecify.annotations.Nullable;

/** One period's candle, with its bid and ask sides where the source has them. */
public record SidedCandle(
        Candle mid, @Nullable Candle bid, @Nullable Candle ask) {
    /** Without a mid, it is the middle of both sides, or else the one side there is. Throws {@link MalformedException} if there is none. */
    public static SidedCandle of(@Nullable Candle mid, @Nullable Candle bid, @Nullable Candle ask) {
        Candle best = mid != null ? mid : bid != null && ask != null ? between(bid, ask) : bid != null ? bid : ask;
        if (best == null) {
            throw new MalformedException("the candle has no prices");
        }
        return new SidedCandle(best, bid, ask);
    }

    private static Candle between(Candle bid, Candle ask) {
        return new Candle(
                bid.startMs(),
                bid.endMs(),
                (bid.openNanos() + ask.openNanos()) / 2,
                (bid.highNanos() + ask.highNanos()) / 2,
                (bid.lowNanos() + ask.lowNanos()) / 2,
                (bid.closeNanos() + ask.closeNanos()) / 2,
                bid.volume());
    }
}
