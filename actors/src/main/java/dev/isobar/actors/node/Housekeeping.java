package dev.isobar.actors.node;

import dev.isobar.actors.Failures;
import dev.isobar.actors.Recurring;
import dev.isobar.actors.cluster.Members;
import dev.isobar.actors.monitor.Monitor;
import dev.isobar.actors.monitor.StoreWatch;
import dev.isobar.actors.store.Store;
import dev.isobar.actors.store.StoreUnavailableException;
import java.time.Clock;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.apache.pekko.actor.typed.ActorSystem;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A node's recurring jobs on the store. Doing one twice is harmless, so every node does the cheap ones, and none depends on the leader running this release. */
final class Housekeeping {
    private static final Logger LOG = LoggerFactory.getLogger(Housekeeping.class);
    private static final Duration INTERVAL = Duration.ofSeconds(30);

    private final ActorSystem<?> system;
    private final Store store;

    Housekeeping(ActorSystem<?> system, Store store) {
        this.system = system;
        this.store = store;
    }

    /** They run for as long as the actor system does. */
    void start(Members members, BooleanSupplier isLeader, Monitor monitor, Clock clock) {
        Duration inputRetention = system.settings().config().getDuration("isobar.sessions.input-retention");
        Duration maxAlertAge = system.settings().config().getDuration("isobar.webhooks.max-age");
        StoreWatch watch = new StoreWatch(Members.nameOf(members.selfOwner()), monitor.alerts());
        repeat(INTERVAL, () -> store.sessions().reactivateHolders());
        repeat(INTERVAL, () -> store.sessions().deletions().tidy(clock.millis()));
        repeat(INTERVAL, () -> {
            if (isLeader.getAsBoolean()) {
                store.inputs().expire(clock.millis() - inputRetention.toMillis());
            }
        });
        repeat(INTERVAL, () -> store.alerts().expire(clock.millis() - maxAlertAge.toMillis()));
        repeat(system.settings().config().getDuration("isobar.sessions.store-retry"), () -> watch.check(failure()));
    }

    private @Nullable String failure() {
        String failure = store.commitFailure();
        return failure != null || store.database().isReachable() ? failure : "the store is unavailable";
    }

    private void repeat(Duration interval, Runnable job) {
        new Recurring(system, store.blocking(), Housekeeping::warnOf).repeat(Duration.ZERO, interval, job);
    }

    /** An outage is reported elsewhere. */
    private static void warnOf(Throwable failure) {
        if (!(Failures.cause(failure) instanceof StoreUnavailableException)) {
            LOG.warn("A job on the store failed, and will be repeated", failure);
        }
    }
}
