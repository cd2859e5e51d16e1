package dev.isobar.core.session;

import dev.isobar.core.risk.Permission;

/** Holds what a strategy submits during a turn, so that a turn which crashes places nothing. */
public interface StagedOrders {
    /** Whether any order or cancel is held. */
    boolean hasStagedIntents();

    /** Whether any of those is an order that may leave. If they are to be {@code refused}, only a protective stop may. */
    boolean hasStagedOrders(boolean refused);

    /** Acts on the intents of the turn that has just ended. If {@code permission} is denied, so is every new order. */
    void commitTurn(Permission permission);

    /** Forgets the intents of a turn that crashed. */
    void abortTurn();
}
