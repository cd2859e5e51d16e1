package dev.isobar.actors.session;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.actors.Failures;
import dev.isobar.actors.Json;
import dev.isobar.actors.SessionSpec;
import dev.isobar.actors.format.StoredFormat;
import dev.isobar.actors.store.SessionStore;
import dev.isobar.actors.view.SessionJson;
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
                    .ifPresent(row -> markUnreadable(row, claim.epoch(), Failures.message(unreadable), services));
            throw unreadable;
        }
    }

    /** A session that holds something is loaded again at each of the supervisor's full sweeps, and must not raise an alert each time. */
    private static void markUnreadable(SessionStore.Row row, long epoch, String cause, SessionServices services) {
        ObjectNode summary = SessionJson.withStatus(row.summary(), SessionStatus.FAILED, cause);
        if (!summary.equals(Json.parse(row.summary()))) {
            LOG.error("Session {} cannot be loaded: {}", row.id(), cause);
            services.monitor().alerts().accept(FaultBackoff.cannotTrade(row.id(), cause));
            services.store().sessions().markUnreadable(row.id(), epoch, summary.toString());
        }
    }
}
