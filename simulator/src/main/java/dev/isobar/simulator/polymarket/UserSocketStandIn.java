package dev.isobar.simulator.polymarket;

import dev.isobar.simulator.http.StandIn;
import dev.isobar.simulator.http.Wire;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.HttpResponse;

/** Polymarket's user channel. What happens while nobody listens is lost. Call with the {@link Listings} locked. */
final class UserSocketStandIn implements StandIn {
    private final Listings listings;
    private final ClobKeys keys;
    private final Set<Client> subscribers = new LinkedHashSet<>();

    UserSocketStandIn(Listings listings, ClobKeys keys) {
        this.listings = listings;
        this.keys = keys;
    }

    @Override
    public HttpResponse answer(HttpRequest request, String body) {
        return new Client().accept(request);
    }

    void send(String frame) {
        List.copyOf(subscribers).forEach(client -> client.send(frame));
    }

    int subscribers() {
        return subscribers.size();
    }

    void dropAll() {
        List.copyOf(subscribers).forEach(Client::close);
    }

    private final class Client extends TextSocket {
        Client() {
            super(listings);
        }

        @Override
        void opened() {
            // It is sent nothing until it has sent its API key.
        }

        @Override
        void closed() {
            subscribers.remove(this);
        }

        @Override
        void receive(String text) {
            if (text.equals("PING")) {
                send("PONG");
            } else if (keys.admits(Wire.parse(text).path("auth"))) {
                subscribers.add(this);
            } else {
                close();
            }
        }
    }
}
