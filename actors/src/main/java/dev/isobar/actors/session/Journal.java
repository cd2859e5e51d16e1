package dev.isobar.actors.session;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.actors.Json;
import dev.isobar.actors.store.Entry;
import dev.isobar.actors.view.FxJson;
import dev.isobar.actors.view.TradeJson;
import dev.isobar.core.Micros;
import dev.isobar.core.account.Statement;
import dev.isobar.core.market.Nanos;
import dev.isobar.core.order.Fill;
import dev.isobar.core.order.FxFill;
import dev.isobar.core.order.FxOrder;
import dev.isobar.core.order.Order;
import dev.isobar.core.order.OrderStatus;
import dev.isobar.core.session.SessionEvent;
import dev.isobar.core.weather.ForecastError;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a session has done since its last commit, as rows for the next. */
final class Journal {
    private final long equityIntervalMs;
    private final Map<String, Entry.OrderRow> orders = new LinkedHashMap<>();
    private final List<Entry> entries = new ArrayList<>();
    private long logCount;
    private boolean cashMoved;
    private Entry.@Nullable EquityRow lastEquity;

    Journal(long logCount, Duration equityInterval) {
        this.logCount = logCount;
        this.equityIntervalMs = equityInterval.toMillis();
    }

    /** Returns whether the event must be durable before the session goes on. */
    boolean add(SessionEvent event) {
        switch (event) {
            case SessionEvent.OrderChanged(Order order) ->
                addOrder(order.orderId(), order.intent().marketId(), order.status(), TradeJson.order(order));
            case SessionEvent.FxOrderChanged(FxOrder order) ->
                addOrder(order.orderId(), order.terms().instrument(), order.status(), FxJson.order(order));
            case SessionEvent.FxFilled(FxFill fill) ->
                entries.add(new Entry.FillRow(
                        serial(fill.fillId()),
                        fill.timeMs(),
                        fill.orderId(),
                        fill.instrument(),
                        Json.word(fill.side()),
                        fill.qty(),
                        Nanos.toDecimal(fill.priceNanos()),
                        Micros.toDecimal(fill.feeMicros()),
                        FxJson.fill(fill).toString()));
            case SessionEvent.Filled(Fill fill) ->
                entries.add(new Entry.FillRow(
                        serial(fill.fillId()),
                        fill.timeMs(),
                        fill.orderId(),
                        fill.marketId(),
                        Json.word(fill.side()),
                        Micros.toDecimal(fill.qtyMicros()),
                        Micros.toCents(fill.priceMicros()),
                        Micros.toDecimal(fill.feeMicros()),
                        TradeJson.fill(fill).toString()));
            case SessionEvent.CashMoved cash -> {
                entries.add(new Entry.CashRow(
                        cash.number(),
                        cash.timeMs(),
                        Json.word(cash.cause()),
                        cash.marketId(),
                        cash.amount(),
                        cash.balance()));
                cashMoved = true;
            }
            case SessionEvent.Logged log -> {
                entries.add(new Entry.LogRow(++logCount, log.timeMs(), Json.word(log.level()), log.message()));
                return false;
            }
            case SessionEvent.ForecastsScored(String station, List<ForecastError> errors) ->
                errors.forEach(error -> entries.add(new Entry.ForecastErrorRow(station, error)));
            case SessionEvent.PastErrorsRequested _,
                    SessionEvent.PastRequested _,
                    SessionEvent.FetchRequested _,
                    SessionEvent.FetchAborted _,
                    SessionEvent.CandlesRequested _ -> {
                return false;
            }
            case SessionEvent.TradeClosed _,
                    SessionEvent.SignalDelivered _,
                    SessionEvent.EventAdded _,
                    SessionEvent.EventSettled _,
                    SessionEvent.EventReleased _,
                    SessionEvent.DailyLossLimitReached _,
                    SessionEvent.Commanded _,
                    SessionEvent.Crashed _,
                    SessionEvent.LossLimitReached _,
                    SessionEvent.DiscrepancyFound _,
                    SessionEvent.ClockSetBack _,
                    SessionEvent.Reloaded _,
                    SessionEvent.ReloadRefused _ -> {}
        }
        return true;
    }

    private void addOrder(String orderId, String marketId, OrderStatus status, ObjectNode json) {
        orders.put(orderId, new Entry.OrderRow(serial(orderId), orderId, marketId, Json.word(status), json.toString()));
    }

    void add(Entry entry) {
        entries.add(entry);
    }

    /** Empties the journal. The equity curve gains a point when cash has moved, and otherwise only now and then. */
    List<Entry> take(Statement statement, boolean isLast, long nowMs) {
        entries.addAll(orders.values());
        boolean due = lastEquity == null
                || (Math.abs(nowMs - lastEquity.timeMs()) >= equityIntervalMs
                        && statement.equity().compareTo(lastEquity.equity()) != 0);
        if (due || cashMoved || isLast) {
            lastEquity = new Entry.EquityRow(nowMs, statement.cash(), statement.equity());
            entries.add(lastEquity);
        }
        List<Entry> taken = List.copyOf(entries);
        entries.clear();
        orders.clear();
        cashMoved = false;
        return taken;
    }

    long logCount() {
        return logCount;
    }

    /** Order and fill ids are a letter and a serial number. */
    private static long serial(String id) {
        return Long.parseLong(id, 1, id.length(), 10);
    }
}
