package dev.isobar.actors.cluster;

import dev.isobar.actors.store.Database;
import dev.isobar.actors.store.LeaseStore;
import dev.isobar.actors.store.StoreUnavailableException;
import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Lets one cluster at a time run a database's sessions. Every node of that cluster holds the lease and renews it, so
 * it outlives any one of them. A node gets it by joining a holder's cluster, or when nobody holds it.
 *
 * <p>An outage takes the lease from nobody, so a holder needs no clock: the store checks the lease with each claim,
 * and the epoch fences off the sessions that the next holder claims. A lease that is lost stays lost, since two
 * clusters cannot merge. The node must stop, and can join the other when it starts again.
 */
public final class Lease implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Lease.class);

    /** How long the holders must be silent before another cluster may take the lease. */
    public static final Duration TERM = LeaseWatch.TERM;

    static final Duration RENEW_INTERVAL = Duration.ofSeconds(1);

    /** Short enough that a node which joins has the lease before it is given sessions. */
    private static final Duration WATCH_INTERVAL = Duration.ofMillis(250);

    private static final String NOT_JOINED =
            "This node has not joined a cluster yet, so it has no lease on the database";
    private static final String HELD_ELSEWHERE = "Another cluster holds the lease on the database. This node runs no"
            + " session until it has joined that cluster, or that cluster has stopped or been silent for "
            + LeaseWatch.TERM.toSeconds() + " s";

    private final Members members;
    private final LeaseStore store;
    private final boolean needed;
    private final LeaseWatch watch = new LeaseWatch();
    private final Set<String> seenMembers = new HashSet<>();
    private final CompletableFuture<Void> acquired = new CompletableFuture<>();
    private final CompletableFuture<String> lost = new CompletableFuture<>();
    private final CountDownLatch closed = new CountDownLatch(1);
    private volatile @Nullable String refusal = NOT_JOINED;
    private volatile boolean founder;
    private List<String> reportedHolders = List.of();

    /** A SQLite database has one node, which has locked its file, so there the lease is held from the start. */
    public Lease(Database database, Members members) {
        this.members = members;
        this.store = new LeaseStore(database, members.selfOwner());
        this.needed = database.isShared();
        if (!needed) {
            refusal = null;
            acquired.complete(null);
        }
    }

    public boolean isHeld() {
        return refusal == null;
    }

    /** Why this node may not run sessions, or null if it may. */
    public @Nullable String refusal() {
        return refusal;
    }

    /** Completes with the cause. */
    public CompletionStage<String> whenLost() {
        return lost;
    }

    CompletionStage<Void> whenAcquired() {
        return acquired;
    }

    /** Whether this node would begin a cluster. Otherwise it seeks the lease only once it is a member of one. */
    void setFounder(boolean wouldBegin) {
        founder = wouldBegin;
    }

    /** A lease that is free is held when this returns. It has a thread of its own, which no busy session can starve. */
    void start() {
        if (needed) {
            poll();
            Thread.ofPlatform().name("lease").daemon().start(this::run);
        }
    }

    private void run() {
        try {
            while (!lost.isDone()
                    && !closed.await((isHeld() ? RENEW_INTERVAL : WATCH_INTERVAL).toMillis(), TimeUnit.MILLISECONDS)) {
                poll();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized void poll() {
        if (closed.getCount() == 0) {
            return;
        }
        try {
            List<Members.Peer> peers = members.peers();
            if (isHeld()) {
                renew(peers);
            } else {
                seek(peers);
            }
        } catch (StoreUnavailableException outage) {
            watch.interrupt();
        } catch (RuntimeException | Error e) {
            // Even running out of memory must not end the renewals.
            LOG.error("Could not attend to the lease on the database", e);
        }
    }

    private void seek(List<Members.Peer> peers) {
        Set<String> cluster = owners(peers);
        boolean eligible = founder || peers.stream().anyMatch(Members.Peer::self);
        if (watch.judge(store.usage(), cluster) != LeaseStore.Verdict.WAIT
                && eligible
                && store.acquire(usage -> watch.judge(usage, cluster))) {
            LOG.info("This node holds the lease on the database");
            seenMembers.addAll(cluster);
            refusal = null;
            acquired.complete(null);
            return;
        }
        // Their addresses go to the log alone, because /readyz answers anyone.
        List<String> holders =
                watch.others().stream().map(Members::nameOf).sorted().toList();
        refusal = holders.isEmpty() ? NOT_JOINED : HELD_ELSEWHERE;
        if (!holders.isEmpty() && !holders.equals(reportedHolders)) {
            LOG.warn("{}. Its nodes: {}", HELD_ELSEWHERE, String.join(", ", holders));
        }
        reportedHolders = holders;
    }

    private void renew(List<Members.Peer> peers) {
        Set<String> cluster = owners(peers);
        seenMembers.addAll(cluster);
        Set<String> removed = new HashSet<>();
        // A node on its way out sees all the others vanish, and must not remove them from the holders.
        if (peers.stream().anyMatch(Members.Peer::self) && members.isUp()) {
            removed.addAll(seenMembers);
            removed.removeAll(cluster);
        }
        if (store.renew(removed)) {
            seenMembers.removeAll(removed);
            return;
        }
        String cause = Collections.disjoint(store.usage().holders().keySet(), seenMembers)
                ? "another cluster has taken the lease on the database"
                : Members.REMOVED;
        refusal = "This node is stopping, because " + cause;
        if (!members.isShuttingDown()) {
            LOG.error("{}", refusal);
        }
        lost.complete(cause);
    }

    private Set<String> owners(List<Members.Peer> peers) {
        Set<String> owners = peers.stream().map(Members.Peer::owner).collect(Collectors.toCollection(HashSet::new));
        owners.add(members.selfOwner());
        return owners;
    }

    /** For when the node's sessions have stopped. The last node of a cluster to close frees the lease. */
    @Override
    public synchronized void close() {
        closed.countDown();
        if (needed && isHeld()) {
            store.release();
        }
    }
}
