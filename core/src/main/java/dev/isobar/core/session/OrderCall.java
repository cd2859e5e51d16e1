package dev.isobar.core.session;

import dev.isobar.core.Side;
import org.jspecify.annotations.Nullable;

/** One call of a strategy that placed or cancelled orders, with those orders as they now stand. Plain data. */
public interface OrderCall {
    /**
     * What a call is for. Two calls with the same subject, action and side may be one decision made twice.
     *
     * @param subject what is traded: an outcome of a market, or an instrument
     * @param side null for a call that has none, such as a close
     * @param terms the rest of what was asked, such as size and price
     * @param exact whether other terms make it another decision
     */
    record Purpose(String subject, String action, @Nullable Side side, String terms, boolean exact) {
        boolean isSameKindAs(Purpose other) {
            return action.equals(other.action) && side == other.side;
        }
    }

    Purpose purpose();

    /** The same call, with any news of its orders that the event brings. */
    OrderCall after(SessionEvent event);

    boolean concerns(String orderId);

    /** Whether its orders all failed, so that making the call again is safe. */
    boolean cameToNothing();
}
