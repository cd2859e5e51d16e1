package dev.isobar.core.prediction;

import dev.isobar.core.order.Order;
import dev.isobar.core.risk.Permission;
import dev.isobar.core.session.Input;
import dev.isobar.core.session.Scheduled;
import dev.isobar.core.session.SessionContext;
import java.util.function.Predicate;

/**
 * Where admitted orders go. It reports what becomes of them to the {@link Blotter}.
 */
interface PredictionBroker extends Scheduled {
    /** Plain data from which the same broker can be built again. */
    sealed interface State permits SimulatedPredictionBroker.Slots, PolymarketBroker.Saved {}

    @FunctionalInterface
    interface Factory {
        PredictionBroker open(
                SessionContext context, MarketBoard board, Ledger ledger, Blotter blotter, PredictionState saved);
    }

    /** Whether the venue takes orders in this market. */
    Permission permission(String marketId);

    void place(Ticket ticket);

    /** Takes a pending mint or merge. */
    void convert(Order order);

    /** The strategy's cancel, which can lose the race with a fill. */
    void cancel(Ticket ticket);

    /** The session's own cancel: on a pause, at the end, or at resolution. */
    void withdraw(Ticket ticket, String reason);

    /** Cancels the chosen mints and merges that have yet to happen. */
    void withdrawConversions(Predicate<Order> chosen, String reason);

    /** The market has resolved, and its open orders have been withdrawn. */
    void payOut(int marketIndex);

    void bookChanged(int marketIndex);

    void traded(Input.Traded trade);

    /** Whether an order or a cancel is still on its way. */
    boolean awaitsVenue();

    State state();
}
