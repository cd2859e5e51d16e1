package dev.isobar.actors.monitor;

import dev.isobar.actors.cluster.Members;
import dev.isobar.actors.store.AlertStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** One target's alerts in the store, as one node's sender sees them. One node at a time gets any. For one thread. */
final class StoredAlerts {
    /** Over twice as long as a round of sending can take, so that a lease does not run out during one. */
    private static final Duration LEASE = WebhookClient.TIMEOUT.multipliedBy(3);

    private static final int AT_ONCE = 100;

    private final AlertStore store;
    private final Members members;
    private final String target;

    /** Kept until the store has removed them, so that an outage doubles nothing. */
    private final List<String> finished = new ArrayList<>();

    StoredAlerts(AlertStore store, Members members, String target) {
        this.store = store;
        this.members = members;
        this.target = target;
    }

    List<AlertStore.Pending> next() {
        removeFinished();
        // They are read again under the lease: its last holder may have sent them meanwhile.
        return members.isUp() && !store.next(target, 1).isEmpty() && holdLease()
                ? store.next(target, AT_ONCE)
                : List.of();
    }

    /** A lease passes on when it runs out, or as soon as its node is no longer a member. */
    private boolean holdLease() {
        long nowMs = System.currentTimeMillis();
        String self = members.selfOwner();
        AlertStore.Sender holder = store.sender(target);
        long leftMs = holder.expiresAtMs() - nowMs;
        if (holder.owner().equals(self)) {
            // One that lasts longer than any should was taken while the clock was fast.
            if (leftMs > LEASE.toMillis() / 2 && leftMs <= LEASE.toMillis()) {
                return true;
            }
        } else if (leftMs > 0
                && members.peers().stream().anyMatch(peer -> peer.owner().equals(holder.owner()))) {
            return false;
        }
        return store.replaceSender(target, holder, new AlertStore.Sender(self, nowMs + LEASE.toMillis()));
    }

    void add(List<AlertStore.Pending> alerts) {
        store.add(alerts);
    }

    void failed(String id) {
        store.countAttempt(target, id);
    }

    void finished(String id) {
        finished.add(id);
    }

    void removeFinished() {
        if (!finished.isEmpty()) {
            store.remove(target, finished);
            finished.clear();
        }
    }
}
