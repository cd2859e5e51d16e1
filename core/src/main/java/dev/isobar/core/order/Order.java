package dev.isobar.core.order;

import org.jspecify.annotations.Nullable;

/** An order as it stood at {@code updatedAtMs}. Only a live one has a {@code venueOrderId}. */
public record Order(
        String orderId,
        Intent.Placement intent,
        long filledQtyMicros,
        OrderStatus status,
        @Nullable String statusReason,
        long createdAtMs,
        long updatedAtMs,
        @Nullable String venueOrderId) {
    public Order(
            String orderId,
            Intent.Placement intent,
            long filledQtyMicros,
            OrderStatus status,
            @Nullable String statusReason,
            long createdAtMs,
            long updatedAtMs) {
        this(orderId, intent, filledQtyMicros, status, statusReason, createdAtMs, updatedAtMs, null);
    }

    public StatusCause statusCause() {
        return StatusCause.of(statusReason);
    }
}
