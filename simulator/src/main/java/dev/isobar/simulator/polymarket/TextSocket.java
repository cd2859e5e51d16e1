package dev.isobar.simulator.polymarket;

import dev.isobar.simulator.http.Wire;
import java.util.List;
import org.apache.pekko.http.javadsl.model.AttributeKeys;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.ws.Message;
import org.apache.pekko.http.javadsl.model.ws.TextMessage;
import org.apache.pekko.http.javadsl.model.ws.WebSocketUpgrade;
import org.apache.pekko.stream.BoundedSourceQueue;
import org.apache.pekko.stream.QueueOfferResult;
import org.apache.pekko.stream.javadsl.Flow;
import org.apache.pekko.stream.javadsl.Source;
import org.jspecify.annotations.Nullable;

/** A stand-in's end of one WebSocket. Its methods, the abstract ones too, are called with the {@link Listings} locked. */
abstract class TextSocket {
    /** More than a synthetic day has. A client that falls further behind is disconnected. */
    private static final int MAX_UNSENT_FRAMES = 32_768;

    private static final int MAX_REQUEST_CHARS = 1_000_000;

    private final Listings listings;
    private @Nullable BoundedSourceQueue<String> unsent;

    TextSocket(Listings listings) {
        this.listings = listings;
    }

    abstract void opened();

    abstract void receive(String text);

    /** Called whichever side closed it, and perhaps more than once. */
    abstract void closed();

    /** The reply that turns the request into this socket. */
    final HttpResponse accept(HttpRequest request) {
        WebSocketUpgrade upgrade = request.getAttribute(AttributeKeys.webSocketUpgrade)
                .orElseThrow(() -> new IllegalArgumentException("this is a WebSocket"));
        Flow<Message, Message, ?> requests = Flow.<Message>create()
                .flatMapConcat(message -> message.asTextMessage()
                        .getStreamedText()
                        .limitWeighted(MAX_REQUEST_CHARS, part -> (long) part.length())
                        .fold("", String::concat))
                .mapConcat(text -> {
                    listings.run(() -> receive(text));
                    return List.of();
                });
        Source<Message, ?> frames = Source.<String>queue(MAX_UNSENT_FRAMES)
                .mapMaterializedValue(queue -> {
                    listings.run(() -> {
                        unsent = queue;
                        opened();
                    });
                    return queue;
                })
                .map(TextMessage::create);
        return upgrade.handleMessagesWith(requests.merge(frames, true)
                .watchTermination((_, ended) -> ended.whenComplete((_, _) -> listings.run(this::close))));
    }

    final void send(String frame) {
        if (unsent != null && unsent.offer(frame).equals(QueueOfferResult.dropped())) {
            close();
        }
    }

    final void close() {
        if (unsent != null) {
            Wire.end(unsent);
            unsent = null;
        }
        closed();
    }
}
