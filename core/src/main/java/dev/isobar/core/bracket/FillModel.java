package dev.isobar.core.bracket;

import dev.isobar.core.Micros;
import dev.isobar.core.market.MarkSpread;
import java.util.SplittableRandom;

/**
 * How the simulated venue treats orders. A book with real depth is never widened or slipped: walking it is the slippage.
 *
 * @param latencyMs how long an order takes to arrive
 * @param queuePosition whether a resting order waits behind the size that was at its price first
 * @param minMarketableBuyMicros the least that a buy which crosses the book must be worth
 * @param markSpreadFactor widens a book that is made up from a mark
 * @param markSlippageMicros the most that a taker's price slips on such a book, though never past its limit
 */
public record FillModel(
        long latencyMs,
        long cancelLatencyMs,
        boolean queuePosition,
        long minMarketableBuyMicros,
        double markSpreadFactor,
        long markSlippageMicros,
        long seed) {
    public static final FillModel IDEAL = new FillModel(0, 0, false, 0, 1, 0, 0);
    public static final FillModel REALISTIC = new FillModel(250, 250, true, Micros.ONE, 1.5, Micros.CENT / 2, 0);
    public static final FillModel WORST_CASE = new FillModel(1_000, 1_000, true, Micros.ONE, 2, Micros.CENT, 0);

    public FillModel seeded(long newSeed) {
        return new FillModel(
                latencyMs,
                cancelLatencyMs,
                queuePosition,
                minMarketableBuyMicros,
                markSpreadFactor,
                markSlippageMicros,
                newSeed);
    }

    public MarkSpread widen(MarkSpread marks) {
        return new MarkSpread(Math.round(marks.spreadMicros() * markSpreadFactor), marks.depthMicros());
    }

    /** In whole ticks, rounded at random so that the mean does not depend on the tick. It needs no state to repeat. */
    public long slippageMicros(String orderId, long nowMs, long tickMicros) {
        SplittableRandom random = new SplittableRandom((seed * 31 + orderId.hashCode()) * 31 + nowMs);
        long ticks = (long) (random.nextDouble() * markSlippageMicros / tickMicros + random.nextDouble());
        return ticks * tickMicros;
    }
}
