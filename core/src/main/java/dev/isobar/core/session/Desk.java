package dev.isobar.core.session;

import dev.isobar.core.strategy.BracketOps;
import dev.isobar.core.strategy.Callback;
import dev.isobar.core.strategy.Manifest;
import dev.isobar.core.weather.WeatherParams;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The part of a session that knows its kind of market: prices, orders, the broker and the ledger. */
public interface Desk {
    long NEVER = Long.MAX_VALUE;

    /** Plain data from which the same desk can be built again. Market data is left out; the feeds bring it back. */
    interface State {}

    @FunctionalInterface
    interface Factory {
        /** {@code saved} is null for a new session. */
        Desk open(Floor floor, @Nullable State saved);
    }

    /** What the desk shows to the strategy. */
    BracketOps brackets();

    /** Ticks from now on are for these feeds only. Posts a tick for each that has data, to bring a newcomer up to date. */
    void follow(Manifest manifest, WeatherParams weatherParams);

    /** The callbacks that introduce the markets, after {@code onInit}. */
    List<Callback> introductions();

    Subscriptions subscriptions();

    void apply(Input.News news);

    /** All news of a step has been applied. */
    void endBatch();

    /** When an order next arrives or expires, or {@link #NEVER}. */
    long nextDueMs();

    void runDue();

    boolean hasStagedIntents();

    /** Acts on the intents of the turn that has just ended. With a {@code refusal}, every new order is denied for it. */
    void commitTurn(@Nullable String refusal);

    /** Forgets the intents of a turn that crashed. */
    void abortTurn();

    void cancelAll(String reason);

    /** Whether an order or a cancel has yet to be answered. */
    boolean awaitsVenue();

    /** Whether shares are held that a resolution will pay out. */
    boolean awaitsPayout();

    /** Whether there is nothing left to trade, ever. */
    boolean isSettled();

    long equityMicros();

    Statement statement();

    State state();
}
