package dev.isobar.core.bracket;

import dev.isobar.core.Micros;

/**
 * How the simulated venue treats orders.
 *
 * @param latencyMs how long an order or a cancel takes to arrive
 * @param queuePosition whether a resting order waits behind the size that was at its price first
 * @param minMarketableBuyMicros the least that a buy which crosses the book must be worth
 */
public record FillModel(long latencyMs, boolean queuePosition, long minMarketableBuyMicros) {
    public static final FillModel IDEAL = new FillModel(0, false, 0);
    public static final FillModel REALISTIC = new FillModel(250, true, Micros.ONE);
    public static final FillModel WORST_CASE = new FillModel(1_000, true, Micros.ONE);
}
