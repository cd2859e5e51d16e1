package dev.isobar.core.fx;

import org.jspecify.annotations.Nullable;

/** Where admitted orders go. It reports what becomes of them to the {@link FxBlotter}. */
sealed interface FxVenue permits SimulatedVenue, LiveVenue {
    /** Null unless orders need a client id. */
    @Nullable
    String clientIdPrefix();

    void place(FxTicket ticket);

    void cancel(FxTicket ticket, String reason);

    /** All news of a step has been applied. */
    void endBatch();

    long nextDueMs();

    void runDue();

    default void clockSetBack() {}

    /** Whether an order or a cancel has yet to be answered. */
    boolean awaitsAnswer();

    /** False until the session knows all that happened while it was away. */
    boolean isReconciled();
}
