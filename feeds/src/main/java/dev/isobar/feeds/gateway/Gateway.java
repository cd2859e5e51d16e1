package dev.isobar.feeds.gateway;

import dev.isobar.core.gateway.VenueCommand;
import dev.isobar.core.gateway.VenueLink;
import dev.isobar.core.gateway.VenueReport;
import java.util.List;
import java.util.function.Consumer;

/** Carries live sessions' commands to one venue, and its reports back. One serves all the sessions of a node. */
public interface Gateway {
    /** One session's connection to the gateway. No method blocks. */
    interface Connection {
        /**
         * Call only once the step that issued the command is durable.
         *
         * @param issuedAtNanos {@link System#nanoTime} from before that step's commit was first tried
         */
        void send(VenueCommand command, long issuedAtNanos);

        /** Nothing more is sent or reported. */
        void close();
    }

    /**
     * Connects a session, and first reconciles it with the venue. Call only after the session's epoch has been raised.
     *
     * @param reports gets each batch in order, from any thread, and must not block. A batch is to be applied in one step
     */
    Connection connect(VenueLink link, Consumer<List<VenueReport>> reports);

    /** Used in place of a gateway that is not available. Its sessions never finish reconciling, so they wait and keep their state. */
    static Gateway closed(String reason) {
        return (_, reports) -> {
            reports.accept(List.of(new VenueReport.Warning("The session cannot trade: " + reason)));
            return new Connection() {
                @Override
                public void send(VenueCommand command, long issuedAtNanos) {}

                @Override
                public void close() {}
            };
        };
    }
}
