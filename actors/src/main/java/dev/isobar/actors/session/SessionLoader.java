package dev.isobar.actors.session;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.actors.Failures;
import dev.isobar.actors.Json;
import dev.isobar.actors.store.SessionStore;
import dev.isobar.core.BadInputException;
import dev.isobar.core.session.SessionStatus;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Claims a session and builds it from the store, off the actor's thread. */
final class SessionLoader {
    private static final Logger LOG = LoggerFactory.getLogger(SessionLoader.class);

    private SessionLoader() {}

    /** Empty if there is no such session. Fails with {@link BadInputException} if it cannot be read, having marked it failed. */
    static CompletionStage<Optional<HostedSession>> load(String id, SessionServices services) {
        return services.store()
                .claim(id)
                .thenApplyAsync(
                        claim -> claim.map(found -> build(id, found, services)),
                        services.store().blocking());
    }

    private static HostedSession build(String id, SessionStore.Claim claim, SessionServices services) {
        try {
            SessionSpec spec = StoredFormat.read(claim.spec(), SessionSpec.class);
            return new HostedSession(
                    spec, claim, services.programs().load(spec.code(), spec.seed()), services.settings());
        } catch (BadInputException unreadable) {
            services.store()
                    .sessions()
                    .find(id)
                    .ifPresent(row -> shelve(row, claim.epoch(), Failures.message(unreadable), services));
            throw unreadable;
        }
    }

    /** One that holds something is tried again at every roll call, and must not raise an alert each time. */
    private static void shelve(SessionStore.Row row, long epoch, String cause, SessionServices services) {
        ObjectNode summary = Summary.hindered(row.summary(), SessionStatus.FAILED, cause);
        if (!summary.equals(Json.parse(row.summary()))) {
            LOG.error("Session {} cannot be loaded: {}", row.id(), cause);
            services.monitor().alerts().accept(Setbacks.cannotTrade(row.id(), cause));
            services.store().sessions().shelve(row.id(), epoch, summary.toString());
        }
    }
}
