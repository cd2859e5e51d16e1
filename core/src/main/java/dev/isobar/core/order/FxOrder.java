package dev.isobar.core.order;

import dev.isobar.core.Micros;
import dev.isobar.core.Side;
import java.math.BigDecimal;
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
        BigDecimal filledQty,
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
     * @param qty in units. It has a fraction only if the position that it is set against has one
     * @param priceNanos zero for a market order
     * @param closes whether it can only reduce a position, even on an account that could hold both sides
     * @param exits those that it asks for
     * @param exit set if it is itself the exit of another order
     */
    public record Terms(
            String instrument,
            Side side,
            Type type,
            BigDecimal qty,
            long priceNanos,
            boolean closes,
            @Nullable Exits exits,
            @Nullable Exit exit)
            implements OrderTerms {
        public Terms {
            qty = Micros.plain(qty);
        }

        public Terms(String instrument, Side side, Type type, BigDecimal qty, long priceNanos, boolean closes) {
            this(instrument, side, type, qty, priceNanos, closes, null, null);
        }

        public Terms(String instrument, Side side, Type type, long units, long priceNanos, boolean closes) {
            this(instrument, side, type, BigDecimal.valueOf(units), priceNanos, closes);
        }

        public static Terms closing(String instrument, Side held, long qtyMicros) {
            return new Terms(instrument, held.opposite(), Type.MARKET, Micros.toDecimal(qtyMicros), 0, true);
        }

        public Terms sized(long newQtyMicros) {
            return new Terms(instrument, side, type, Micros.toDecimal(newQtyMicros), priceNanos, closes, exits, exit);
        }

        public Terms at(long newPriceNanos) {
            return new Terms(instrument, side, type, qty, newPriceNanos, closes, exits, exit);
        }

        /** Whether it waits for a price and can only reduce a position: an exit, or a limit or stop order that is reduce-only. */
        public boolean restsToClose() {
            return closes && type != Type.MARKET;
        }

        public long qtyMicros() {
            // Nearly all are whole, and need no rounding.
            return qty.scale() == 0 && qty.precision() <= 12 ? Micros.of(qty.longValue()) : Micros.of(qty);
        }
    }

    public FxOrder {
        filledQty = Micros.plain(filledQty);
    }

    public long remainingQtyMicros() {
        return Micros.of(terms.qty().subtract(filledQty));
    }

    public FxOrder with(OrderStatus newStatus, @Nullable String reason, long nowMs) {
        return new FxOrder(
                orderId,
                terms,
                filledQty,
                filledPriceNanos,
                realizedMicros,
                newStatus,
                reason,
                clientId,
                createdAtMs,
                nowMs);
    }

    public FxOrder with(Terms newTerms, long nowMs) {
        return new FxOrder(
                orderId,
                newTerms,
                filledQty,
                filledPriceNanos,
                realizedMicros,
                status,
                statusReason,
                clientId,
                createdAtMs,
                nowMs);
    }

    public FxOrder plus(FxFill fill) {
        BigDecimal qty = filledQty.add(fill.qty());
        long averageNanos = filledPriceNanos
                + Micros.proRata(fill.priceNanos() - filledPriceNanos, Micros.of(fill.qty()), Micros.of(qty));
        boolean whole = qty.compareTo(terms.qty()) >= 0;
        return new FxOrder(
                orderId,
                terms,
                qty,
                averageNanos,
                realizedMicros + fill.realizedMicros(),
                whole ? OrderStatus.FILLED : status,
                whole ? null : statusReason,
                clientId,
                createdAtMs,
                fill.timeMs());
    }

    public StatusCause statusCause() {
        return StatusCause.of(statusReason);
    }
}
