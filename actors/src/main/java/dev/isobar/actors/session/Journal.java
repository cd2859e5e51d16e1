package dev.isobar.actors.session;

import dev.isobar.actors.Json;
import dev.isobar.actors.store.Entry;
import dev.isobar.core.Micros;
import dev.isobar.core.order.Fill;
import dev.isobar.core.order.Order;
import dev.isobar.core.session.SessionEvent;
import dev.isobar.core.session.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a session has done since its last commit, as rows for the next. */
final class Journal {
    private final long equityIntervalMs;
    private final Map<String, Order> orders = new LinkedHashMap<>();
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
            case SessionEvent.OrderChanged(Order order) -> orders.put(order.orderId(), order);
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
            case SessionEvent.FetchRequested _ -> {
                return false;
            }
            case SessionEvent.TradeClosed _,
                    SessionEvent.Crashed _,
                    SessionEvent.LossLimitReached _,
                    SessionEvent.Reloaded _,
                    SessionEvent.ReloadRefused _ -> {}
        }
        return true;
    }

    /** Empties the journal. The equity curve gains a point when cash has moved, and otherwise only now and then. */
    List<Entry> take(Statement statement, boolean isLast, long nowMs) {
        orders.values()
                .forEach(order -> entries.add(new Entry.OrderRow(
                        serial(order.orderId()),
                        order.orderId(),
                        order.intent().marketId(),
                        Json.word(order.status()),
                        TradeJson.order(order).toString())));
        boolean due = lastEquity == null
                || (nowMs - lastEquity.timeMs() >= equityIntervalMs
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
