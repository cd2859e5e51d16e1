package dev.isobar.api.sessions;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.actors.store.HistoryStore;
import dev.isobar.actors.store.Page;
import dev.isobar.api.auth.Caller;
import dev.isobar.api.http.EventStreams;
import dev.isobar.core.session.SessionStatus;
import java.time.Duration;
import java.util.Locale;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A session as events: {@code session} at once and after each commit, and each new {@code order}, {@code fill} and
 * {@code log}. It follows the store, so it works from any node and goes on through a failover.
 */
final class SessionFollower {
    static final Duration POLL = Duration.ofMillis(250);

    private static final int PAGE = 500;

    private final HistoryStore history;
    private final SessionViews views;
    private final String id;
    private final Caller caller;
    private HistoryStore.Head sent;
    private @Nullable ObjectNode shown;

    SessionFollower(HistoryStore history, SessionViews views, String id, Caller caller) {
        views.visible(id, caller);
        this.history = history;
        this.views = views;
        this.id = id;
        this.caller = caller;
        this.sent = head();
    }

    synchronized EventStreams.Chunk poll() {
        ObjectNode session = views.show(id, caller);
        if (session.equals(shown)) {
            return EventStreams.Chunk.NOTHING;
        }
        StringBuilder text = new StringBuilder();
        HistoryStore.Head from = sent;
        long step = head().step();
        append(text, "order", 0, after -> history.ordersChanged(id, from.step(), step, after, PAGE));
        long fills =
                append(text, "fill", from.fills(), after -> history.page(HistoryStore.Kind.FILLS, id, after, PAGE));
        long logs = append(text, "log", from.logs(), after -> history.page(HistoryStore.Kind.LOGS, id, after, PAGE));
        sent = new HistoryStore.Head(step, from.orders(), fills, logs);
        shown = session;
        return new EventStreams.Chunk(
                text + EventStreams.event("session", session),
                SessionStatus.valueOf(session.path("status").asText().toUpperCase(Locale.ROOT))
                        .hasEnded());
    }

    private HistoryStore.Head head() {
        return history.head(id).orElseThrow(() -> SessionViews.unknown(id));
    }

    /** Returns the position of the last item. */
    private static long append(
            StringBuilder text, String event, long from, LongFunction<Page<HistoryStore.Item>> pages) {
        long position = from;
        Page<HistoryStore.Item> page;
        do {
            page = pages.apply(position);
            for (HistoryStore.Item item : page.items()) {
                text.append(EventStreams.event(event, item.json()));
                position = item.position();
            }
        } while (page.next() != null);
        return position;
    }
}
