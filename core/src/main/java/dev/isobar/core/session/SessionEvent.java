package dev.isobar.core.session;

import dev.isobar.core.account.ClosedTrade;
import dev.isobar.core.gateway.VenueCommand;
import dev.isobar.core.market.CandleQuery;
import dev.isobar.core.order.Fill;
import dev.isobar.core.order.FxFill;
import dev.isobar.core.order.FxOrder;
import dev.isobar.core.order.Order;
import dev.isobar.core.strategy.FetchRequest;
import dev.isobar.core.strategy.LogLevel;
import dev.isobar.core.strategy.Reply;
import dev.isobar.core.weather.ForecastError;
import java.math.BigDecimal;
import java.util.List;

/** What a step did. */
public sealed interface SessionEvent {
    record OrderChanged(Order order) implements SessionEvent {}

    record Filled(Fill fill) implements SessionEvent {}

    record FxOrderChanged(FxOrder order) implements SessionEvent {}

    record FxFilled(FxFill fill) implements SessionEvent {}

    /** For the live gateway, once this step is durable. */
    record Commanded(VenueCommand command) implements SessionEvent {}

    /**
     * A line of the ledger. A session's amounts add up to its cash less its initial cash.
     *
     * @param number counts from 1 within the session
     */
    record CashMoved(long number, long timeMs, Cause cause, String marketId, BigDecimal amount, BigDecimal balance)
            implements SessionEvent {
        public enum Cause {
            TRADE,
            FEE,
            MINT,
            MERGE,
            PAYOUT,
            REVERSAL,
            FINANCING
        }
    }

    record TradeClosed(ClosedTrade trade) implements SessionEvent {}

    /** A line of the session's log, from the strategy or from the engine. */
    record Logged(long timeMs, LogLevel level, String message, boolean fromStrategy) implements SessionEvent {}

    record FetchRequested(long requestId, FetchRequest request) implements SessionEvent {}

    /** To be answered with {@link Reply.Candles} or {@link Reply.Declined}. */
    record CandlesRequested(long requestId, CandleQuery query) implements SessionEvent {}

    /** The strategy is down. Unless the session has ended, it awaits {@link Input.Start}. */
    record Crashed(String reason, int crashesInARow) implements SessionEvent {}

    /** Asks for a {@link PastInputs}. */
    record PastRequested(long requestId, long fromMs) implements SessionEvent {}

    /** Asks for {@link Input.PastErrors}. The strategy gets no weather until they come. */
    record PastErrorsRequested(String station) implements SessionEvent {}

    record ForecastsScored(String station, List<ForecastError> errors) implements SessionEvent {}

    record LossLimitReached(String reason) implements SessionEvent {}

    record DiscrepancyFound(String reason) implements SessionEvent {}

    /** The machine's clock is now earlier than the session's was, and the session has followed it. */
    record ClockSetBack(String news) implements SessionEvent {}

    record Reloaded(Program program) implements SessionEvent {}

    /** Unless {@code strategyFailed}, it was the wrong moment and the new code was not tried. */
    record ReloadRefused(String reason, boolean strategyFailed) implements SessionEvent {}
}
