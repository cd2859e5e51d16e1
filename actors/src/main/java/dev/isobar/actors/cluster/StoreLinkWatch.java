package dev.isobar.actors.cluster;

import dev.isobar.actors.Recurring;
import dev.isobar.actors.store.LeaseStore;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import org.apache.pekko.actor.typed.ActorSystem;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Downs a member that has lost the database while this node has it. Such a member answers every heartbeat, so it would keep its
 * sessions, and they could not trade.
 */
public final class StoreLinkWatch {
    private static final Logger LOG = LoggerFactory.getLogger(StoreLinkWatch.class);

    /** Longer than a node takes to give up a dead connection and make another, once an outage is over. */
    static final long SILENCE_MS = 15_000;

    /** A longer gap in this node's own renewals may have been an outage, and then the count begins again. */
    private static final long MAX_OWN_GAP_MS = 5_000;

    private long ownRenewalMs;
    private long inTouchSinceMs;

    StoreLinkWatch() {}

    /** It runs for as long as the actor system does. */
    public static void start(ActorSystem<?> system, Members members, LeaseStore lease, Executor blocking) {
        StoreLinkWatch watch = new StoreLinkWatch();
        new Recurring(system, blocking, _ -> {}).repeat(Lease.RENEW_INTERVAL, Lease.RENEW_INTERVAL, () -> {
            for (Members.Peer peer : watch.cutOff(members.peers(), lease.renewals())) {
                LOG.warn(
                        "Downing {}, so that its sessions can move: it has not reached the database for {} s, though this node has",
                        peer.name(),
                        SILENCE_MS / 1000);
                members.down(peer);
            }
        });
    }

    /** {@code renewedAtMs} is by owner and by the database's clock. A member that never held the lease is not judged. */
    synchronized List<Members.Peer> cutOff(List<Members.Peer> peers, Map<String, Long> renewedAtMs) {
        Long nowMs = peers.stream()
                .filter(peer -> peer.self() && peer.isUp())
                .findAny()
                .map(self -> renewedAtMs.get(self.owner()))
                .orElse(null);
        if (nowMs == null) {
            return List.of();
        }
        if (nowMs - ownRenewalMs > MAX_OWN_GAP_MS) {
            inTouchSinceMs = nowMs;
        }
        ownRenewalMs = nowMs;
        // While any member is unreachable, this node may be on the losing side of a split.
        if (nowMs - inTouchSinceMs < SILENCE_MS || !peers.stream().allMatch(Members.Peer::reachable)) {
            return List.of();
        }
        return peers.stream()
                .filter(peer -> peer.isUp() && nowMs - renewedAtMs.getOrDefault(peer.owner(), nowMs) >= SILENCE_MS)
                .toList();
    }
}
