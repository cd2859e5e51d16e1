package dev.isobar.core.market;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Markets that a venue lists together.
 *
 * @param markets a market's place here is its index
 * @param question what the event asks, if Isobar has a model of such questions
 */
public record Event(
        String slug, List<Market> markets, @Nullable Question question) {
    public static final int MAX_MARKETS = 256;

    /** Plain data. Trading never looks into it. */
    public interface Question {}

    /** The market's index, or -1 if it is not of this event. */
    public int indexOf(String marketId) {
        for (int i = 0; i < markets.size(); i++) {
            if (markets.get(i).marketId().equals(marketId)) {
                return i;
            }
        }
        return -1;
    }

    /** The same markets in the same order, on other terms. */
    public Event withMarkets(List<Market> others) {
        return new Event(slug, others, question);
    }
}
