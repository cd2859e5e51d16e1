package dev.isobar.core.order;

import dev.isobar.core.Side;
import java.math.BigDecimal;

/** {@code qty} is in units. {@code realizedMicros} is the profit of whatever it closed, before its fee. */
public record FxFill(
        String fillId,
        String orderId,
        String instrument,
        Side side,
        BigDecimal qty,
        long priceNanos,
        long feeMicros,
        long realizedMicros,
        long timeMs) {
    public FxFill(
            String fillId,
            String orderId,
            String instrument,
            Side side,
            long units,
            long priceNanos,
            long feeMicros,
            long realizedMicros,
            long timeMs) {
        this(
                fillId,
                orderId,
                instrument,
                side,
                BigDecimal.valueOf(units),
                priceNanos,
                feeMicros,
                realizedMicros,
                timeMs);
    }

    /** The whole part of {@link #qty}. */
    public long units() {
        return qty.longValue();
    }
}
