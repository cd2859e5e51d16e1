package dev.isobar.actors.cluster;

import dev.isobar.actors.store.LeaseStore.Usage;
import dev.isobar.actors.store.LeaseStore.Verdict;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/**
 * Decides, from one reading after another, when a node may have the lease.
 *
 * <p>The age of the last renewal proves nothing: after an outage of the database every holder looks dead. So a lease
 * lapses only once this node has itself watched it go unrenewed, while the database answered.
 */
final class LeaseWatch {
    static final Duration TERM = Duration.ofSeconds(10);

    /** A longer time between readings is a stall or a jump of the clock, during which the holders could not renew either. */
    private static final long MAX_STEP_MS = 1_000;

    private Map<String, Long> others = Map.of();
    private long readAtMs;
    private long silentMs;

    /** {@code members} are the owners in this node's cluster, or this node alone if it has none yet. */
    Verdict judge(Usage usage, Set<String> members) {
        Map<String, Long> users = usage.holders().isEmpty() ? usage.sessionOwners() : usage.holders();
        if (!Collections.disjoint(users.keySet(), members)) {
            return Verdict.SHARE;
        }
        Map<String, Long> marks = new HashMap<>(usage.sessionOwners());
        usage.holders().forEach((owner, renewedAtMs) -> marks.merge(owner, renewedAtMs, Long::sum));
        marks.keySet().removeAll(members);
        silentMs = marks.equals(others) ? silentMs + Math.clamp(usage.nowMs() - readAtMs, 0, MAX_STEP_MS) : 0;
        others = marks;
        readAtMs = usage.nowMs();
        return marks.isEmpty() || silentMs >= TERM.toMillis() ? Verdict.TAKE : Verdict.WAIT;
    }

    /** The database did not answer, so the watch begins again. */
    void interrupt() {
        others = Map.of();
    }

    /** The owners outside this node's cluster that the last reading showed. */
    Set<String> others() {
        return others.keySet();
    }
}
