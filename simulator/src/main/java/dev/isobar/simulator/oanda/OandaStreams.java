package dev.isobar.simulator.oanda;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.simulator.http.Wire;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.apache.pekko.NotUsed;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpEntities;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.japi.Pair;
import org.apache.pekko.stream.BoundedSourceQueue;
import org.apache.pekko.stream.javadsl.Source;
import org.apache.pekko.util.ByteString;

/** The open streams of one kind. Each line is sent in two chunks, as OANDA's chunks need not end where lines do. Thread-safe. */
final class OandaStreams {
    private static final Duration HEARTBEAT = Duration.ofMillis(250);
    private static final int QUEUE_SIZE = 4_096;

    private final ActorSystem<?> system;
    private final Map<BoundedSourceQueue<String>, Set<String>> topicsByStream = new ConcurrentHashMap<>();

    OandaStreams(ActorSystem<?> system) {
        this.system = system;
    }

    HttpResponse open(Set<String> topics, List<String> firstLines, Supplier<ObjectNode> heartbeat) {
        Pair<BoundedSourceQueue<String>, Source<String, NotUsed>> stream =
                Source.<String>queue(QUEUE_SIZE).preMaterialize(system);
        BoundedSourceQueue<String> queue = stream.first();
        firstLines.forEach(queue::offer);
        topicsByStream.put(queue, topics);
        Source<ByteString, ?> chunks = stream.second()
                .keepAlive(
                        HEARTBEAT,
                        () -> heartbeat
                                .get()
                                .put("type", "HEARTBEAT")
                                .put("time", Instant.now().toString())
                                .toString())
                .mapConcat(
                        line -> List.of(line.substring(0, line.length() / 2), line.substring(line.length() / 2) + "\n"))
                .map(ByteString::fromString)
                .watchTermination((_, ended) -> ended.whenComplete((_, _) -> topicsByStream.remove(queue)));
        return HttpResponse.create()
                .withEntity(HttpEntities.createChunked(ContentTypes.APPLICATION_OCTET_STREAM, chunks));
    }

    void send(String topic, String line) {
        topicsByStream.forEach((queue, topics) -> {
            if (topics.contains(topic)) {
                queue.offer(line);
            }
        });
    }

    List<Set<String>> topics() {
        return List.copyOf(topicsByStream.values());
    }

    void drop() {
        topicsByStream.keySet().stream()
                .filter(queue -> topicsByStream.remove(queue) != null)
                .forEach(Wire::end);
    }
}
