package dev.isobar.simulator;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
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

/** Polymarket's market socket. Call its methods with the {@link Listings} locked. */
final class MarketSocketStandIn implements StandIn {
    /** More than a synthetic day has. A client that falls further behind is disconnected. */
    private static final int MAX_UNSENT_FRAMES = 32_768;

    private static final int MAX_REQUEST_CHARS = 1_000_000;

    private final Listings listings;
    private final Set<Client> clients = new LinkedHashSet<>();
    private boolean frozen;
    private long pings;

    MarketSocketStandIn(Listings listings) {
        this.listings = listings;
    }

    @Override
    public HttpResponse answer(HttpRequest request, String body) {
        WebSocketUpgrade upgrade = request.getAttribute(AttributeKeys.webSocketUpgrade)
                .orElseThrow(() -> new IllegalArgumentException("this is a WebSocket"));
        Client client = new Client();
        Flow<Message, Message, ?> requests = Flow.<Message>create()
                .flatMapConcat(message -> message.asTextMessage()
                        .getStreamedText()
                        .limitWeighted(MAX_REQUEST_CHARS, part -> (long) part.length())
                        .fold("", String::concat))
                .mapConcat(text -> {
                    client.receive(text);
                    return List.of();
                });
        Source<Message, ?> frames = Source.<String>queue(MAX_UNSENT_FRAMES)
                .mapMaterializedValue(client::open)
                .map(TextMessage::create);
        return upgrade.handleMessagesWith(requests.merge(frames, true)
                .watchTermination((_, ended) -> ended.whenComplete((_, _) -> client.forget())));
    }

    /** Sends a message to those who follow either token of the market. */
    void publish(ListedMarket market, Supplier<JsonNode> message) {
        List<Client> audience = frozen ? List.of() : followers(List.of(market));
        if (!audience.isEmpty()) {
            String frame = message.get().toString();
            audience.forEach(client -> client.send(frame));
        }
    }

    /** Sends each follower its books in one frame. */
    void publishBooks(Collection<ListedMarket> markets) {
        List<String> tokenIds = markets.stream()
                .flatMap(market -> market.tokens.stream())
                .map(ListedMarket.Token::id)
                .toList();
        followers(markets).forEach(client -> client.sendBooks(tokenIds));
    }

    void sendToAll(String frame) {
        List.copyOf(clients).forEach(client -> client.send(frame));
    }

    void dropFollowers(Collection<ListedMarket> markets) {
        followers(markets).forEach(Client::close);
    }

    void dropAll() {
        List.copyOf(clients).forEach(Client::close);
    }

    void freeze() {
        frozen = true;
    }

    void thaw() {
        frozen = false;
        List.copyOf(clients).forEach(client -> client.sendBooks(client.tokenIds));
    }

    int openSockets() {
        return clients.size();
    }

    int followerCount(Collection<ListedMarket> markets) {
        return followers(markets).size();
    }

    long pings() {
        return pings;
    }

    private List<Client> followers(Collection<ListedMarket> markets) {
        return clients.stream()
                .filter(client -> markets.stream()
                        .flatMap(market -> market.tokens.stream())
                        .anyMatch(token -> client.tokenIds.contains(token.id())))
                .toList();
    }

    private final class Client {
        private final Set<String> tokenIds = new LinkedHashSet<>();
        private @Nullable BoundedSourceQueue<String> unsent;
        private boolean subscribed;

        Client open(BoundedSourceQueue<String> queue) {
            synchronized (listings) {
                unsent = queue;
                clients.add(this);
                return this;
            }
        }

        void forget() {
            synchronized (listings) {
                clients.remove(this);
                unsent = null;
            }
        }

        void receive(String text) {
            synchronized (listings) {
                if (text.equals("PING")) {
                    pings++;
                    send("PONG");
                } else {
                    changeSubscription(Wire.parse(text));
                }
            }
        }

        private void changeSubscription(JsonNode request) {
            List<String> named = request.path("assets_ids")
                    .valueStream()
                    .map(JsonNode::asText)
                    .toList();
            String operation = request.path("operation").asText();
            if (subscribed
                    ? operation.equals("subscribe")
                    : request.path("type").asText().equals("market")) {
                subscribed = true;
                tokenIds.addAll(named);
                sendBooks(named);
            } else if (subscribed && operation.equals("unsubscribe")) {
                named.forEach(tokenIds::remove);
            } else {
                send("INVALID OPERATION");
            }
        }

        void sendBooks(Collection<String> among) {
            ArrayNode books = Wire.array();
            listings.withBooks(among.stream().filter(tokenIds::contains).toList())
                    .forEach(token -> books.add(MarketFrames.book(token)));
            if (!frozen && !books.isEmpty()) {
                send(books + "\n");
            }
        }

        void send(String frame) {
            if (unsent != null && unsent.offer(frame).equals(QueueOfferResult.dropped())) {
                close();
            }
        }

        void close() {
            try {
                if (unsent != null) {
                    unsent.complete();
                }
            } catch (IllegalStateException alreadyCompleted) {
                // The other side may close at any moment, so asking first would be a race.
            }
            forget();
        }
    }
}
