package dev.isobar.actors.cluster;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides which shards move now: those of draining nodes, and otherwise those that would even the load. One batch moves
 * at a time, and the next waits until its sessions are running again.
 */
final class ShardMoves {
    interface Sessions {
        /** The ids of an owner's active sessions, by shard. Blocks. */
        Map<String, List<String>> byShard(String owner);

        /** Wakes the session, and completes once it has started and committed. */
        CompletionStage<?> awaitStart(String id);
    }

    /** After this, a batch that has not arrived no longer holds up the next. */
    static final Duration PATIENCE = Duration.ofSeconds(5);

    /** Between batches that only even the load. It leaves a new node time to compile what its sessions use. */
    static final Duration REST = Duration.ofSeconds(1);

    private static final Logger LOG = LoggerFactory.getLogger(ShardMoves.class);

    private static final class Batch {
        private final Map<String, String> from = new HashMap<>();
        private final List<String> ids;
        private final long begunAtNanos;
        private @Nullable CompletableFuture<?> started;

        Batch(Map<String, List<String>> shards, Map<String, String> homes, long nowNanos) {
            from.putAll(homes);
            from.keySet().retainAll(shards.keySet());
            ids = shards.values().stream().flatMap(List::stream).toList();
            begunAtNanos = nowNanos;
        }
    }

    private final Sessions sessions;
    private final long drainNanos;
    private final LongSupplier nanoTime;
    private final MovePace pace = new MovePace();
    private final Map<String, Long> drainedByNanos = new HashMap<>();
    private @Nullable Batch moving;
    private long restsUntilNanos;

    ShardMoves(Sessions sessions, Duration drainTimeout, LongSupplier nanoTime) {
        this.sessions = sessions;
        // The rest is for the last batch, and for a node that began before it was seen to.
        this.drainNanos = drainTimeout.toNanos() / 5 * 4;
        this.nanoTime = nanoTime;
        this.restsUntilNanos = nanoTime.getAsLong();
    }

    /**
     * Blocks.
     *
     * @param homes the owner of each shard that has one
     * @param surplus the shards that would move to even the load
     */
    synchronized Set<String> next(Map<String, String> homes, Set<String> draining, Set<String> surplus) {
        long nowNanos = nanoTime.getAsLong();
        drainedByNanos.keySet().retainAll(draining);
        if (!drainedByNanos.keySet().containsAll(draining)) {
            pace.reset();
            draining.forEach(owner -> drainedByNanos.putIfAbsent(owner, nowNanos + drainNanos));
        }
        if (moving != null && !hasArrived(moving, homes, nowNanos)) {
            return Set.of();
        }
        Map<String, List<String>> batch = Map.of();
        if (!draining.isEmpty()) {
            List<String> shards = homes.keySet().stream()
                    .filter(shard -> draining.contains(homes.get(shard)))
                    .toList();
            long leftNanos = drainedByNanos.values().stream()
                    .mapToLong(byNanos -> byNanos - nowNanos)
                    .min()
                    .orElseThrow();
            batch = pace.next(withSessions(shards, homes), Duration.ofNanos(leftNanos));
        } else if (surplus.isEmpty()) {
            pace.reset();
        } else if (nowNanos - restsUntilNanos >= 0) {
            batch = pace.next(withSessions(surplus, homes));
        }
        moving = batch.isEmpty() ? null : new Batch(batch, homes, nowNanos);
        return batch.keySet();
    }

    private boolean hasArrived(Batch batch, Map<String, String> homes, long nowNanos) {
        // Asked any sooner, a session would answer from its old node.
        if (batch.started == null
                && batch.from.entrySet().stream()
                        .noneMatch(shard -> shard.getValue().equals(homes.get(shard.getKey())))) {
            batch.started = CompletableFuture.allOf(batch.ids.stream()
                    .map(id -> sessions.awaitStart(id).toCompletableFuture())
                    .toArray(CompletableFuture[]::new));
        }
        Duration took = Duration.ofNanos(nowNanos - batch.begunAtNanos);
        if ((batch.started == null || !batch.started.isDone()) && took.compareTo(PATIENCE) < 0) {
            return false;
        }
        LOG.info("Moved {} sessions in {} ms", batch.ids.size(), took.toMillis());
        pace.moved(batch.ids.size(), took);
        restsUntilNanos = nowNanos + REST.toNanos();
        return true;
    }

    private Map<String, List<String>> withSessions(Collection<String> shards, Map<String, String> homes) {
        Map<String, Map<String, List<String>>> byOwner = new HashMap<>();
        Map<String, List<String>> found = new LinkedHashMap<>();
        for (String shard : shards) {
            String owner = homes.get(shard);
            if (owner != null) {
                found.put(
                        shard, byOwner.computeIfAbsent(owner, sessions::byShard).getOrDefault(shard, List.of()));
            }
        }
        return found;
    }
}
