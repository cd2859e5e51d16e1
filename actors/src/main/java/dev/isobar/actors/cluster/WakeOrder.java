package dev.isobar.actors.cluster;

import dev.isobar.actors.store.Page;
import dev.isobar.actors.store.SessionStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Says which sessions each of the {@link Supervisor}'s sweeps wakes. An orphan is an active session whose owner is not a
 * member. Paper orphans wait until the live ones have been claimed, since a live one may be slower to find its new node.
 */
final class WakeOrder {
    record Due(List<String> live, List<String> others) {}

    /** How long a live session that no node claims holds the paper ones up. */
    static final Duration PATIENCE = Duration.ofSeconds(5);

    /** Now and then even owned sessions are woken, in case one stopped without being able to say so. */
    static final Duration FULL_SWEEP_INTERVAL = Duration.ofSeconds(10);

    /** Well within what sharding will buffer for shards that have no home yet. */
    private static final int PAGE_SIZE = 2_000;

    private final SessionStore sessions;

    /** Where the last page of each owner's sessions ended. */
    private final Map<String, String> cursors = new HashMap<>();

    private Map<String, Long> orphanedAtNanos = Map.of();
    private long fullSweepAtNanos;

    WakeOrder(SessionStore sessions, long nowNanos) {
        this.sessions = sessions;
        this.fullSweepAtNanos = nowNanos;
    }

    /** Blocks. {@code members} are the owners that are in the cluster. */
    synchronized Due next(Set<String> members, long nowNanos) {
        Set<String> owners = sessions.countByOwner().keySet();
        List<String> live = owners.stream()
                .filter(owner -> !members.contains(owner))
                .flatMap(owner -> sessions.liveOwnedBy(owner, PAGE_SIZE).stream())
                .toList();
        Map<String, Long> since = new HashMap<>();
        live.forEach(id -> since.put(id, orphanedAtNanos.getOrDefault(id, nowNanos)));
        orphanedAtNanos = since;
        if (since.values().stream().anyMatch(atNanos -> nowNanos - atNanos < PATIENCE.toNanos())) {
            return new Due(live, List.of());
        }

        boolean full = nowNanos - fullSweepAtNanos >= FULL_SWEEP_INTERVAL.toNanos();
        fullSweepAtNanos = full ? nowNanos : fullSweepAtNanos;
        cursors.keySet().retainAll(owners);
        List<String> others = new ArrayList<>();
        for (String owner : owners) {
            if (full || !members.contains(owner) || cursors.containsKey(owner)) {
                Page<String> page = sessions.ownedBy(owner, cursors.getOrDefault(owner, ""), PAGE_SIZE);
                page.items().stream().filter(id -> !since.containsKey(id)).forEach(others::add);
                cursors.compute(owner, (key, previous) -> page.next());
            }
        }
        return new Due(live, others);
    }
}
