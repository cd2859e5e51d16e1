package dev.isobar.core.order;

import org.jspecify.annotations.Nullable;

/** An order as it stood at {@code updatedAtMs}. */
public record Order(
        String orderId,
        Intent.Placement intent,
        long filledQtyMicros,
        OrderStatus status,
        @Nullable String statusReason,
        long createdAtMs,
        long updatedAtMs) {}
