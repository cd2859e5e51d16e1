package dev.isobar.core.order;

import dev.isobar.core.Side;

/** {@code priceMicros} is the price of the outcome that was traded. */
public record Fill(
        String fillId,
        String orderId,
        String marketId,
        Outcome outcome,
        Side side,
        long qtyMicros,
        long priceMicros,
        long feeMicros,
        boolean maker,
        long timeMs) {}
