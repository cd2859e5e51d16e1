package dev.isobar.api.sessions;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.actors.store.HistoryStore;
import dev.isobar.actors.store.HistoryStore.OrderCursor;
import dev.isobar.actors.store.Page;
import dev.isobar.actors.store.SessionStore;
import dev.isobar.actors.store.StoreUnavailableException;
import dev.isobar.api.auth.Caller;
import dev.isobar.api.http.EventStreams;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A session as events: {@code session} at once and after each commit, and each new {@code order}, {@code fill} and
 * {@code log}. It follows the store, so it works from any node and goes on through a failover.
 */
final class SessionFollower {
    static final Duration POLL = Duration.ofMillis(250);

    /** Of each kind, in one poll. A reader that has fallen behind catches up over several. */
    private static final int MAX_ITEMS = 5_000;

    private final HistoryStore history;
    private final SessionViews views;
    private final String id;
    private final Caller caller;
    private final long createdAtMs;
    private Sent sent;
    private @Nullable ObjectNode shown;

    /** {@code step} is the last commit of which all has been sent. */
    private record Sent(long step, OrderCursor orders, long fills, long logs) {}

    SessionFollower(HistoryStore history, SessionViews views, String id, Caller caller) {
        this.createdAtMs = createdAtMs(views.show(views.visible(id, caller)));
        this.history = history;
        this.views = views;
        this.id = id;
        this.caller = caller;
        HistoryStore.Head head = history.head(id).orElseThrow(() -> SessionViews.unknown(id));
        this.sent = new Sent(head.step(), OrderCursor.after(head.step()), head.fills(), head.logs());
    }

    synchronized EventStreams.Chunk poll() {
        SessionStore.Row row;
        try {
            row = views.visible(id, caller);
        } catch (StoreUnavailableException outage) {
            return new EventStreams.Chunk(ifChanged(views.fromMemory(id, caller, outage)), false);
        }
        ObjectNode session = views.show(row);
        if (createdAtMs(session) != createdAtMs) {
            // The session was deleted, and another has its id.
            throw SessionViews.unknown(id);
        }
        StringBuilder text = new StringBuilder();
        if (row.step() > sent.step()) {
            sent = appendHistory(text, row.step());
        }
        boolean ended = SessionViews.status(row).hasEnded();
        boolean behind = row.step() > sent.step();
        if (!(ended && behind)) {
            text.append(ifChanged(session));
        }
        return new EventStreams.Chunk(text.toString(), ended && !behind);
    }

    private String ifChanged(ObjectNode session) {
        boolean changed = !session.equals(shown);
        shown = session;
        return changed ? EventStreams.event("session", session) : "";
    }

    private Sent appendHistory(StringBuilder text, long step) {
        List<HistoryStore.OrderChange> orders = history.orderChanges(id, sent.orders(), step, MAX_ITEMS);
        Page<HistoryStore.Item> fills = history.page(HistoryStore.Kind.FILLS, id, sent.fills(), MAX_ITEMS);
        Page<HistoryStore.Item> logs = history.page(HistoryStore.Kind.LOGS, id, sent.logs(), MAX_ITEMS);
        orders.forEach(order -> text.append(EventStreams.event("order", order.json())));
        boolean allOrders = orders.size() < MAX_ITEMS;
        return new Sent(
                allOrders && fills.next() == null && logs.next() == null ? step : sent.step(),
                allOrders ? OrderCursor.after(step) : orders.getLast().cursor(),
                append(text, "fill", fills, sent.fills()),
                append(text, "log", logs, sent.logs()));
    }

    private static long createdAtMs(ObjectNode session) {
        return session.path("createdAt").asLong();
    }

    /** Returns the position of the last item. */
    private static long append(StringBuilder text, String event, Page<HistoryStore.Item> page, long from) {
        page.items().forEach(item -> text.append(EventStreams.event(event, item.json())));
        return page.items().isEmpty() ? from : page.items().getLast().position();
    }
}
