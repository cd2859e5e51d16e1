package dev.isobar.core.fx;

import dev.isobar.core.Micros;
import dev.isobar.core.Side;
import dev.isobar.core.gateway.VenueCommand;
import dev.isobar.core.order.OrderStatus;
import org.jspecify.annotations.Nullable;

/**
 * An order as it stood at {@code updatedAtMs}.
 *
 * @param filledPriceNanos the average of its fills, or zero
 * @param realizedMicros the profit of whatever it closed
 * @param clientId what a live venue knows it by
 */
public record FxOrder(
        String orderId,
        Terms terms,
        long filledUnits,
        long filledPriceNanos,
        long realizedMicros,
        OrderStatus status,
        @Nullable String statusReason,
        @Nullable String clientId,
        long createdAtMs,
        long updatedAtMs) {
    /** As many as OANDA takes in one order. */
    public static final long MAX_UNITS = 100_000_000;

    public enum Type {
        MARKET,
        LIMIT,
        STOP
    }

    /**
     * What was asked for.
     *
     * @param priceNanos zero for a market order
     * @param closes whether it is meant to close a position, even on an account that could hold both sides
     */
    public record Terms(String instrument, Side side, Type type, long units, long priceNanos, boolean closes)
            implements VenueCommand.Terms {
        static Terms closing(String instrument, Side held, long units) {
            return new Terms(instrument, held.opposite(), Type.MARKET, units, 0, true);
        }
    }

    public long remainingUnits() {
        return terms.units() - filledUnits;
    }

    FxOrder with(OrderStatus newStatus, @Nullable String reason, long nowMs) {
        return new FxOrder(
                orderId,
                terms,
                filledUnits,
                filledPriceNanos,
                realizedMicros,
                newStatus,
                reason,
                clientId,
                createdAtMs,
                nowMs);
    }

    FxOrder plus(FxFill fill) {
        long units = filledUnits + fill.units();
        long averageNanos =
                filledPriceNanos + Micros.proRata(fill.priceNanos() - filledPriceNanos, fill.units(), units);
        boolean whole = units >= terms.units();
        return new FxOrder(
                orderId,
                terms,
                units,
                averageNanos,
                realizedMicros + fill.realizedMicros(),
                whole ? OrderStatus.FILLED : status,
                whole ? null : statusReason,
                clientId,
                createdAtMs,
                fill.timeMs());
    }
}
