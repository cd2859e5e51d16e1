package dev.isobar.core.session;

import dev.isobar.core.account.ClosedTrade;
import dev.isobar.core.gateway.VenueCommand;
import dev.isobar.core.market.CandleQuery;
import dev.isobar.core.market.Event;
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
import org.jspecify.annotations.Nullable;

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

    /** {@code event} is null for currencies. */
    record TradeClosed(ClosedTrade trade, @Nullable String event) implements SessionEvent {
        public TradeClosed(ClosedTrade trade) {
            this(trade, null);
        }
    }

    /** An event has joined a portfolio. {@code number} counts from 1. */
    record EventAdded(Event event, long number) implements SessionEvent {}

    /** All of an event's markets have been paid out. */
    record EventSettled(String slug, long pnlMicros) implements SessionEvent {}

    /** A portfolio has let a settled event go. A live trade that failed or was confirmed late may have changed its profit. */
    record EventReleased(String slug, long pnlMicros) implements SessionEvent {}

    /** A line of the session's log, from the strategy or from the engine. */
    record Logged(long timeMs, LogLevel level, String message, boolean fromStrategy) implements SessionEvent {}

    /** {@code onSignal} has returned or, unless {@code heard}, the strategy has none. */
    record SignalDelivered(boolean heard) implements SessionEvent {}

    record FetchRequested(long requestId, FetchRequest request) implements SessionEvent {}

    /** The strategy has given up a fetch of an earlier step. It is still to be answered, once it has ended. */
    record FetchAborted(long requestId) implements SessionEvent {}

    /** To be answered with {@link Reply.Candles} or {@link Reply.Declined}. */
    record CandlesRequested(long requestId, CandleQuery query) implements SessionEvent {}

    /** The strategy is down. Unless the session has ended, it awaits {@link Input.Start}. */
    record Crashed(String reason, int crashesInARow) implements SessionEvent {}

    /** Asks for a {@link PastInputs}. */
    record PastRequested(long requestId, long fromMs) implements SessionEvent {}

    /** Asks for {@link Input.PastErrors}. The strategy gets no weather for the event until they come.
     *
     * @param station with the measure, as {@code TemperatureQuestion.biasKey} spells it
     */
    record PastErrorsRequested(String station, String event) implements SessionEvent {}

    record ForecastsScored(String station, List<ForecastError> errors) implements SessionEvent {}

    record LossLimitReached(String reason) implements SessionEvent {}

    record DailyLossLimitReached(String reason) implements SessionEvent {}

    record DiscrepancyFound(String reason) implements SessionEvent {}

    /** The machine's clock is now earlier than the session's was, and the session has followed it. */
    record ClockSetBack(String news) implements SessionEvent {}

    record Reloaded(Program program) implements SessionEvent {}

    /** Unless {@code strategyFailed}, it was the wrong moment and the new code was not tried. */
    record ReloadRefused(String reason, boolean strategyFailed) implements SessionEvent {}
}
