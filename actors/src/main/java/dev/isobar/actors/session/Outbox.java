package dev.isobar.actors.session;

import static java.util.Objects.requireNonNull;

import dev.isobar.core.gateway.VenueCommand;
import dev.isobar.core.gateway.VenueLink;
import dev.isobar.core.gateway.VenueReport;
import dev.isobar.feeds.gateway.Gateway;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A live session's commands, from the step that issued them until the commit that stored it has succeeded. */
final class Outbox implements AutoCloseable {
    private record Held(VenueCommand command, long issuedAtNanos) {}

    private final Gateway.@Nullable Connection connection;
    private final List<Held> uncommitted = new ArrayList<>(0);
    private final List<Held> committing = new ArrayList<>(0);

    /** Without a link, the session is not live and has no commands. */
    Outbox(Venues venues, @Nullable VenueLink link, Consumer<List<VenueReport>> reports) {
        this.connection = link == null ? null : venues.gateway(link.venue()).connect(link, reports);
    }

    /** The deadline runs from now, so an order that waits out a store outage is not sent late. */
    void hold(VenueCommand command) {
        uncommitted.add(new Held(command, System.nanoTime()));
    }

    void commitBegins() {
        committing.addAll(uncommitted);
        uncommitted.clear();
    }

    void commitSucceeded() {
        committing.forEach(held -> requireNonNull(connection).send(held.command(), held.issuedAtNanos()));
        committing.clear();
    }

    @Override
    public void close() {
        if (connection != null) {
            connection.close();
        }
    }
}
