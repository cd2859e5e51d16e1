package dev.isobar.core.order;

import dev.isobar.core.Side;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** What a strategy submits. Numbers are kept as they were written, so that a denial can quote them. */
public sealed interface Intent {
    /** An intent that becomes an {@link Order}. */
    sealed interface Placement extends Intent {
        String marketId();

        BigDecimal qty();

        @Nullable
        String reason();
    }

    record Limit(
            String marketId,
            Outcome outcome,
            Side side,
            BigDecimal qty,
            BigDecimal limitPxCents,
            TimeInForce tif,
            boolean postOnly,
            @Nullable Long expiresAtMs,
            @Nullable String reason)
            implements Placement {}

    /** Turns each dollar into one YES and one NO share. */
    record Mint(String marketId, BigDecimal qty, @Nullable String reason) implements Placement {}

    /** Turns each pair of YES and NO shares into a dollar. */
    record Merge(String marketId, BigDecimal qty, @Nullable String reason) implements Placement {}

    /** Cancels the open orders that match whichever fields are given. */
    record Cancel(@Nullable String orderId, @Nullable String marketId) implements Intent {
        public boolean matches(Order order) {
            return (orderId == null || orderId.equals(order.orderId()))
                    && (marketId == null || marketId.equals(order.intent().marketId()));
        }
    }
}
