package dev.isobar.api.auth;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.actors.Json;
import dev.isobar.actors.store.AuditStore;
import dev.isobar.actors.store.Database;
import dev.isobar.actors.store.Page;
import dev.isobar.actors.store.StoreUnavailableException;
import java.time.Clock;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Enters each change in the audit trail before it is tried, and its outcome after. */
public final class Audit {
    private static final Logger LOG = LoggerFactory.getLogger(Audit.class);

    /** A change that has been entered. */
    public final class Pending {
        private final long number;

        private Pending(long number) {
            this.number = number;
        }

        /** The change has happened by now, so a store that fails here must not make it look as if it had not. */
        public void end(int status, String subject) {
            try {
                store.end(number, status, subject);
            } catch (StoreUnavailableException e) {
                LOG.warn("Audit entry {} ended with status {}, which could not be stored", number, status);
            }
        }
    }

    private final AuditStore store;
    private final Clock clock;

    public Audit(Database database, Clock clock) {
        this.store = new AuditStore(database);
        this.clock = clock;
    }

    public Pending begin(Caller caller, String action, String subject) {
        return new Pending(store.begin(clock.millis(), caller.user(), caller.tokenId(), action, subject));
    }

    public Page<ObjectNode> list(long after, int limit) {
        return store.list(after, limit)
                .map(change -> Json.object()
                        .put("number", change.number())
                        .put("time", change.timeMs())
                        .put("user", change.user())
                        .put("tokenId", change.tokenId())
                        .put("action", change.action())
                        .put("subject", change.subject())
                        .put("status", change.status()));
    }
}
