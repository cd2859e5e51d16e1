package dev.isobar.simulator.polymarket;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.isobar.simulator.http.StandIn;
import dev.isobar.simulator.http.Wire;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.HttpResponse;

/** Polymarket's market socket. Call its methods with the {@link Listings} locked. */
public final class MarketSocketStandIn implements StandIn {
    private final Listings listings;
    private final Set<Client> clients = new LinkedHashSet<>();
    private final FrameNumbers numbers = new FrameNumbers();
    private boolean frozen;
    private boolean losesNext;
    private boolean ignoresOperations;
    private long operations;
    private long pings;

    public MarketSocketStandIn(Listings listings) {
        this.listings = listings;
    }

    @Override
    public HttpResponse answer(HttpRequest request, String body) {
        return new Client().accept(request);
    }

    /** Sends a message to those who follow either token of the market. */
    void publish(ListedMarket market, Supplier<JsonNode> message) {
        List<Client> followers = frozen ? List.of() : followers(List.of(market));
        if (!followers.isEmpty()) {
            String frame = numbers.changes(message.get()).toString();
            if (!losesNext) {
                followers.forEach(client -> client.send(frame));
            }
            losesNext = false;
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

    public void sendToAll(String frame) {
        List.copyOf(clients).forEach(client -> client.send(frame));
    }

    void dropFollowers(Collection<ListedMarket> markets) {
        followers(markets).forEach(Client::close);
    }

    public void dropAll() {
        List.copyOf(clients).forEach(Client::close);
    }

    public void renumber(Numbering numbering) {
        numbers.restart(numbering);
    }

    public void loseNext() {
        losesNext = true;
    }

    public void ignoreOperations() {
        ignoresOperations = true;
    }

    public long operations() {
        return operations;
    }

    public void freeze() {
        frozen = true;
    }

    public void thaw() {
        frozen = false;
        List.copyOf(clients).forEach(client -> client.sendBooks(client.tokenIds));
    }

    public int openSockets() {
        return clients.size();
    }

    public int followerCount(ListedEvent listed) {
        return followers(listed.markets).size();
    }

    public long pings() {
        return pings;
    }

    private List<Client> followers(Collection<ListedMarket> markets) {
        return clients.stream()
                .filter(client -> markets.stream()
                        .flatMap(market -> market.tokens.stream())
                        .anyMatch(token -> client.tokenIds.contains(token.id())))
                .toList();
    }

    private final class Client extends TextSocket {
        private final Set<String> tokenIds = new LinkedHashSet<>();
        private boolean subscribed;

        Client() {
            super(listings);
        }

        @Override
        void opened() {
            clients.add(this);
        }

        @Override
        void closed() {
            clients.remove(this);
        }

        @Override
        void receive(String text) {
            if (text.equals("PING")) {
                pings++;
                send("PONG");
            } else {
                changeSubscription(Wire.parse(text));
            }
        }

        private void changeSubscription(JsonNode request) {
            List<String> named = request.path("assets_ids")
                    .valueStream()
                    .map(JsonNode::asText)
                    .toList();
            String operation = request.path("operation").asText();
            if (subscribed && !operation.isEmpty()) {
                operations++;
                if (ignoresOperations) {
                    return;
                }
            }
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
                    .forEach(token -> books.add(numbers.book(MarketFrames.book(token))));
            if (!frozen && !books.isEmpty()) {
                send(books + "\n");
            }
        }
    }
}
