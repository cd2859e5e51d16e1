package dev.isobar.api.http;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.actors.Json;
import dev.isobar.actors.store.StoreUnavailableException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.apache.pekko.NotUsed;
import org.apache.pekko.http.javadsl.model.HttpEntities;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.MediaTypes;
import org.apache.pekko.stream.javadsl.Source;
import org.apache.pekko.util.ByteString;

/** Server-sent events that are made by polling, and only as fast as they are read, so a slow reader costs no memory. */
public final class EventStreams {
    /** Zero or more events. */
    public record Chunk(String text, boolean isLast) {
        public static final Chunk NOTHING = new Chunk("", false);
    }

    private static final Duration HEARTBEAT = Duration.ofSeconds(15);

    private final Executor blocking;
    private final int maxStreams;

    /** A stream counts only once it has started. One whose caller hung up first never starts, and so would never be counted out. */
    private final AtomicInteger flowing = new AtomicInteger();

    public EventStreams(Executor blocking, int maxStreams) {
        this.blocking = blocking;
        this.maxStreams = maxStreams;
    }

    /** The JSON is on one line, so no text in it can end the event early. */
    public static String event(String name, JsonNode data) {
        return "event: " + name + "\ndata: " + Json.write(data) + "\n\n";
    }

    /** {@code poll} may block. The stream rides out a store that is down, and ends when its token is revoked. */
    public HttpResponse open(Call call, Duration interval, Supplier<Chunk> poll) {
        if (flowing.get() >= maxStreams) {
            throw Problem.unavailable("The node has too many open streams");
        }
        Source<ByteString, NotUsed> events = Source.tick(Duration.ZERO, interval, NotUsed.notUsed())
                .mapAsync(1, tick -> CompletableFuture.supplyAsync(() -> next(call, poll), blocking))
                .takeWhile(chunk -> !chunk.isLast(), true)
                .map(chunk -> ByteString.fromString(chunk.text()))
                .filter(bytes -> !bytes.isEmpty())
                .keepAlive(HEARTBEAT, () -> ByteString.fromString(":\n\n"))
                .watchTermination((ticks, done) -> {
                    flowing.incrementAndGet();
                    done.whenComplete((ignored, failure) -> flowing.decrementAndGet());
                    return NotUsed.notUsed();
                });
        return HttpResponse.create()
                .withEntity(HttpEntities.createChunked(MediaTypes.TEXT_EVENT_STREAM.toContentType(), events));
    }

    private static Chunk next(Call call, Supplier<Chunk> poll) {
        try {
            return call.isStillSignedIn() ? poll.get() : new Chunk("", true);
        } catch (StoreUnavailableException outage) {
            return Chunk.NOTHING;
        } catch (Problem gone) {
            return new Chunk("", true);
        }
    }
}
