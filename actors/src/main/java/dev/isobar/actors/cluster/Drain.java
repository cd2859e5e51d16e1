package dev.isobar.actors.cluster;

import dev.isobar.actors.store.LeaseStore;
import dev.isobar.actors.store.SessionStore;
import dev.isobar.actors.store.StoreUnavailableException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.locks.LockSupport;
import org.apache.pekko.Done;
import org.apache.pekko.actor.CoordinatedShutdown;
import org.apache.pekko.actor.typed.ActorSystem;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The first step of a node's shutdown. The node says in the store that it is draining, and trades on while
 * {@link ShardPlacement} moves its sessions away a few at a time. Pekko then hands over any that are left, all at once.
 */
public record Drain(Members members, LeaseStore lease, SessionStore sessions, Duration timeout) {
    private static final Logger LOG = LoggerFactory.getLogger(Drain.class);
    private static final Duration POLL = Duration.ofMillis(200);

    public void runAtShutdown(ActorSystem<?> system, Executor blocking) {
        CoordinatedShutdown.get(system)
                .addTask(
                        CoordinatedShutdown.PhaseBeforeServiceUnbind(),
                        "drain",
                        () -> CompletableFuture.runAsync(this::run, blocking).thenApply(_ -> Done.done()));
    }

    private void run() {
        long startNanos = System.nanoTime();
        try {
            if (!canMoveSessions(Set.of()) || !lease.markDraining()) {
                return;
            }
            LOG.info("Moving this node's sessions to the others before it stops");
            while (!allHaveMoved()) {
                if (System.nanoTime() - startNanos >= timeout.toNanos() || !canMoveSessions(lease.draining())) {
                    LOG.info("The rest of this node's sessions are handed over at once");
                    return;
                }
                LockSupport.parkNanos(POLL.toNanos());
            }
            LOG.info("Every session has moved");
        } catch (StoreUnavailableException outage) {
            LOG.warn("This node stops without draining: {}", outage.getMessage());
        }
    }

    /** Those on their way count too: if this node places the shards, they would have to wait for its successor. */
    private boolean allHaveMoved() {
        Set<String> owners = sessions.countByOwner().keySet();
        return !owners.contains(members.selfOwner()) && !owners.contains(SessionStore.NOBODY);
    }

    /** The oldest member places the shards, and one of 0.1.0 knows nothing of draining. */
    private boolean canMoveSessions(Set<String> draining) {
        List<Members.Peer> up =
                members.peers().stream().filter(Members.Peer::isUp).toList();
        return up.stream().anyMatch(Members.Peer::self)
                && !members.runsEarlierRelease(up.getFirst().owner())
                && up.stream().anyMatch(peer -> !peer.self() && peer.reachable() && !draining.contains(peer.owner()));
    }
}
