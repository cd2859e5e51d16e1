package dev.isobar.simulator;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.apache.pekko.http.javadsl.model.AttributeKeys;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.ws.Message;
import org.apache.pekko.http.javadsl.model.ws.TextMessage;
import org.apache.pekko.stream.BoundedSourceQueue;
import org.apache.pekko.stream.javadsl.Flow;
import org.apache.pekko.stream.javadsl.Source;

/** Polymarket's user channel. What happens while nobody listens is lost. Call with the {@link Listings} locked. */
final class UserSocketStandIn implements StandIn {
    private static final int MAX_UNSENT_FRAMES = 4_096;
    private static final int MAX_REQUEST_CHARS = 100_000;

    private final Listings listings;
    private final ClobKeys keys;
    private final Set<BoundedSourceQueue<String>> subscribers = new LinkedHashSet<>();

    UserSocketStandIn(Listings listings, ClobKeys keys) {
        this.listings = listings;
        this.keys = keys;
    }

    @Override
    public HttpResponse answer(HttpRequest request, String body) {
        CompletableFuture<BoundedSourceQueue<String>> unsent = new CompletableFuture<>();
        Flow<Message, Message, ?> requests = Flow.<Message>create()
                .flatMapConcat(message -> message.asTextMessage()
                        .getStreamedText()
                        .limitWeighted(MAX_REQUEST_CHARS, part -> (long) part.length())
                        .fold("", String::concat))
                .mapConcat(text -> {
                    receive(unsent.join(), text);
                    return List.of();
                });
        Source<Message, ?> frames = Source.<String>queue(MAX_UNSENT_FRAMES)
                .mapMaterializedValue(unsent::complete)
                .map(TextMessage::create);
        return request.getAttribute(AttributeKeys.webSocketUpgrade)
                .orElseThrow(() -> new IllegalArgumentException("this is a WebSocket"))
                .handleMessagesWith(requests.merge(frames, true));
    }

    private void receive(BoundedSourceQueue<String> client, String text) {
        synchronized (listings) {
            if (text.equals("PING")) {
                client.offer("PONG");
            } else if (keys.admits(Wire.parse(text).path("auth"))) {
                subscribers.add(client);
            } else {
                client.complete();
            }
        }
    }

    void send(String frame) {
        subscribers.forEach(client -> client.offer(frame));
    }

    int subscribers() {
        subscribers.removeIf(BoundedSourceQueue::isCompleted);
        return subscribers.size();
    }

    void dropAll() {
        subscribers.stream().filter(client -> !client.isCompleted()).forEach(BoundedSourceQueue::complete);
        subscribers.clear();
    }
}
