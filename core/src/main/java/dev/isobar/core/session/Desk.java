package dev.isobar.core.session;

import dev.isobar.core.fx.FxCall;
import dev.isobar.core.fx.FxOps;
import dev.isobar.core.gateway.VenueLink;
import dev.isobar.core.gateway.VenueReport;
import dev.isobar.core.strategy.BracketOps;
import dev.isobar.core.strategy.Callback;
import dev.isobar.core.strategy.Manifest;
import dev.isobar.core.strategy.Reply;
import dev.isobar.core.strategy.StrategyCrash;
import dev.isobar.core.weather.WeatherParams;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The part of a session that knows its kind of market: prices, orders, the broker and the ledger. */
public interface Desk {
    long NEVER = Long.MAX_VALUE;

    /** Plain data from which the same desk can be built again. Market data is left out; the feeds bring it back. */
    interface State {}

    /** What a strategy could read of the desk at one moment. Plain data. */
    interface View {
        long timeMs();
    }

    @FunctionalInterface
    interface Factory {
        /** {@code saved} is null for a new session. */
        Desk open(Floor floor, @Nullable State saved);
    }

    /** What the desk shows to a function-style strategy. */
    default BracketOps brackets() {
        throw new StrategyCrash("this session trades currencies, so it needs a class-style strategy");
    }

    /** What the desk shows to a class-style strategy. */
    default FxOps fx() {
        throw new StrategyCrash("this session trades a temperature event, so it needs a function-style strategy");
    }

    /** Takes a class-style strategy's call, whose {@link Reply} will carry the id. */
    default void ask(long requestId, FxCall call) {
        throw new UnsupportedOperationException();
    }

    /** A desk for the same markets on another floor. Until the rehearsal ends, the strategy is shown that one's prices. */
    default Desk beginRehearsal(Floor stage) {
        throw new UnsupportedOperationException();
    }

    default void endRehearsal() {}

    /** Ticks from now on are for these feeds only. Posts a tick for each that has data, to bring a newcomer up to date. */
    void follow(Manifest manifest, WeatherParams weatherParams);

    /** The callbacks that introduce the markets, after {@code onInit}. */
    List<Callback> introductions();

    Subscriptions subscriptions();

    void apply(Input.News news);

    /** What a gateway needs to take the session up where it stands. Null unless the desk is live. */
    default @Nullable VenueLink venueLink() {
        return null;
    }

    default void apply(VenueReport report) {}

    /** Whether the desk knows all that happened at its venue while it was away. No strategy starts before that. */
    default boolean isReconciled() {
        return true;
    }

    /** A difference from the venue's records that the desk has found since it was last asked, and cannot explain. */
    default @Nullable String takeDiscrepancy() {
        return null;
    }

    /** All news of a step has been applied. */
    void endBatch();

    /** When an order next arrives or expires, or {@link #NEVER}. */
    long nextDueMs();

    void runDue();

    boolean hasStagedIntents();

    /** Whether any of those is an order that may leave. If they are to be {@code refused}, only a protective stop may. */
    default boolean hasStagedOrders(boolean refused) {
        return !refused && hasStagedIntents();
    }

    /** Whether the feed has yet to bring back prices that the session had before it was taken up. */
    default boolean lacksPrices() {
        return false;
    }

    /** Acts on the intents of the turn that has just ended. With a {@code refusal}, every new order is denied for it. */
    void commitTurn(@Nullable String refusal);

    /** Forgets the intents of a turn that crashed. */
    void abortTurn();

    /** @deprecated Never asked: {@link UnsavedOrders} keeps such orders for every desk. It stays for programs of 0.1.0. */
    @Deprecated
    default boolean hasUnheardOrders() {
        return false;
    }

    /** @deprecated As {@link #hasUnheardOrders}. */
    @Deprecated
    default void ordersHeard() {}

    /** The strategy is gone. Its calls that have yet to be carried out never will be. */
    default void dropCalls() {}

    /** The present. While {@link UnsavedOrders#view} has an earlier one, the strategy is shown that instead. */
    default @Nullable View view() {
        return null;
    }

    /** Cancels every order of the strategy, but for stops that can only reduce a position. */
    void cancelAll(String reason);

    /** The session was stopped. A desk whose positions never settle by themselves closes them. */
    default void closePositions() {}

    /** The same, with the reason that the orders which it cancels are to show. */
    default void closePositions(String reason) {
        closePositions();
    }

    /** The loss limit was reached. A desk whose positions could go on losing without bound closes them. */
    default void stopLosses(String reason) {}

    /** The clock was wrong, and is now earlier. Nothing is to wait for the time that it showed. */
    default void clockSetBack() {}

    default boolean isClosingPositions() {
        return false;
    }

    /** Whether an order or a cancel has yet to be answered. */
    boolean awaitsVenue();

    /** Whether shares are held that a resolution will pay out. */
    boolean awaitsPayout();

    /** Whether a position is held, an order is working, or a failed trade may yet be confirmed. */
    default boolean holdsAnything() {
        return awaitsPayout();
    }

    /** Whether there is nothing left to trade, ever. */
    boolean isSettled();

    long equityMicros();

    Statement statement();

    State state();
}
