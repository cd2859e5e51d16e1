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
        long timeMs) {}
