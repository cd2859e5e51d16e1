package dev.isobar.api.sessions;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.actors.store.HistoryStore;
import dev.isobar.actors.store.Page;
import dev.isobar.actors.store.Store;
import dev.isobar.actors.store.StoreUnavailableException;
import dev.isobar.api.auth.Caller;
import dev.isobar.api.http.Problem;
import dev.isobar.core.session.SessionStatus;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import org.apache.pekko.NotUsed;
import org.apache.pekko.http.javadsl.model.HttpEntities;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.MediaTypes;
import org.apache.pekko.stream.javadsl.Source;
import org.apache.pekko.util.ByteString;
import org.jspecify.annotations.Nullable;

/**
 * A session as server-sent events: {@code session} at once and after each commit, and each new {@code order},
 * {@code fill} and {@code log}. It follows the store, so it works from any node and goes on through a failover, and a
 * slow reader costs no memory.
 */
public final class SessionStreams {
    private static final Duration POLL = Duration.ofMillis(250);
    private static final Duration HEARTBEAT = Duration.ofSeconds(15);
    private static final int PAGE = 500;

    private final Store store;
    private final SessionViews views;
    private final Semaphore capacity;

    public SessionStreams(Store store, SessionViews views, int maxStreams) {
        this.store = store;
        this.views = views;
        this.capacity = new Semaphore(maxStreams);
    }

    HttpResponse open(String id, Caller caller) {
        views.visible(id, caller);
        Follower follower =
                new Follower(id, caller, store.history().head(id).orElseThrow(() -> SessionViews.unknown(id)));
        if (!capacity.tryAcquire()) {
            throw Problem.unavailable("The node has too many open streams");
        }
        Source<ByteString, NotUsed> events = Source.tick(Duration.ZERO, POLL, NotUsed.notUsed())
                .mapAsync(1, tick -> CompletableFuture.supplyAsync(follower::poll, store.blocking()))
                .takeWhile(chunk -> !chunk.isLast(), true)
                .map(chunk -> ByteString.fromString(chunk.text()))
                .filter(bytes -> !bytes.isEmpty())
                .keepAlive(HEARTBEAT, () -> ByteString.fromString(":\n\n"))
                .watchTermination((ticks, done) -> {
                    done.whenComplete((ignored, failure) -> capacity.release());
                    return NotUsed.notUsed();
                });
        return HttpResponse.create()
                .withEntity(HttpEntities.createChunked(MediaTypes.TEXT_EVENT_STREAM.toContentType(), events));
    }

    private record Chunk(String text, boolean isLast) {}

    private final class Follower {
        private final String id;
        private final Caller caller;
        private long step;
        private long lastFill;
        private long lastLog;
        private @Nullable ObjectNode shown;

        Follower(String id, Caller caller, HistoryStore.Head head) {
            this.id = id;
            this.caller = caller;
            this.step = head.step();
            this.lastFill = head.fills();
            this.lastLog = head.logs();
        }

        synchronized Chunk poll() {
            StringBuilder text = new StringBuilder();
            try {
                ObjectNode session = views.show(id, caller);
                if (session.equals(shown)) {
                    return new Chunk("", false);
                }
                HistoryStore history = store.history();
                long through = history.head(id).map(HistoryStore.Head::step).orElse(step);
                append(text, "order", 0, after -> history.ordersChanged(id, step, through, after, PAGE));
                step = through;
                lastFill =
                        append(text, "fill", lastFill, after -> history.page(HistoryStore.Kind.FILLS, id, after, PAGE));
                lastLog = append(text, "log", lastLog, after -> history.page(HistoryStore.Kind.LOGS, id, after, PAGE));
                append(text, "session", session);
                shown = session;
                return new Chunk(
                        text.toString(),
                        SessionStatus.valueOf(session.path("status").asText().toUpperCase(Locale.ROOT))
                                .hasEnded());
            } catch (StoreUnavailableException outage) {
                return new Chunk(text.toString(), false);
            }
        }

        /** Returns the position of the last item. */
        private static long append(
                StringBuilder text,
                String event,
                long from,
                java.util.function.LongFunction<Page<HistoryStore.Item>> pages) {
            long position = from;
            Page<HistoryStore.Item> page;
            do {
                page = pages.apply(position);
                for (HistoryStore.Item item : page.items()) {
                    append(text, event, item.json());
                    position = item.position();
                }
            } while (page.next() != null);
            return position;
        }

        /** JSON on one line has no line break to escape from its event with. */
        private static void append(StringBuilder text, String event, JsonNode data) {
            text.append("event: ").append(event).append("\ndata: ").append(data).append("\n\n");
        }
    }
}
