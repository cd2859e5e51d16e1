package dev.isobar.core.bracket;

import dev.isobar.core.session.Input;

/** Where admitted orders go. It reports what becomes of them to the {@link Blotter}. */
interface Broker {
    /** Plain data from which the same broker can be built again. */
    interface State {}

    void place(Ticket ticket);

    /** The strategy's cancel, which can lose the race with a fill. */
    void cancel(Ticket ticket);

    /** The session's own cancel: on a pause, at the end, or at resolution. */
    void withdraw(Ticket ticket, String reason);

    void bookChanged(int bracket);

    void traded(Input.Traded trade);

    long nextDueMs();

    void runDue();

    /** Whether an order or a cancel is still on its way. */
    boolean awaitsVenue();

    State state();
}
