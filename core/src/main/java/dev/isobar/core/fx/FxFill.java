package dev.isobar.core.fx;

import dev.isobar.core.Side;

/** {@code realizedMicros} is the profit of whatever it closed, before its fee. */
public record FxFill(
        String fillId,
        String orderId,
        String instrument,
        Side side,
        long units,
        long priceNanos,
        long feeMicros,
        long realizedMicros,
        long timeMs) {}
