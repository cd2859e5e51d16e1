package dev.isobar.actors.session;

import dev.isobar.actors.Failures;
import dev.isobar.actors.store.SessionStore;
import dev.isobar.core.BadInputException;
import dev.isobar.core.session.SessionStatus;
import java.util.Optional;
import java.util.concurrent.CompletionStage;

/** Claims a session and builds it from the store, off the actor's thread. */
final class SessionLoader {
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
            SessionStore sessions = services.store().sessions();
            sessions.find(id)
                    .ifPresent(row -> sessions.shelve(
                            id,
                            claim.epoch(),
                            Summary.hindered(row.summary(), SessionStatus.FAILED, Failures.message(unreadable))
                                    .toString()));
            throw unreadable;
        }
    }
}
