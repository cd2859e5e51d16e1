package dev.isobar.actors.cluster;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Sizes the batches in which sessions move between nodes. A session stands still for about as long as its batch takes,
 * so batches start small, grow while they are quick, and shrink when they are slow.
 */
final class MovePace {
    static final int FIRST_BATCH = 2;
    static final int LARGEST_BATCH = 32;

    private static final Duration QUICK = Duration.ofMillis(600);
    private static final Duration SLOW = Duration.ofMillis(900);

    private int sessions = FIRST_BATCH;
    private Duration last = Duration.ZERO;

    /** For when moves begin again, to nodes of which nothing is known. */
    void reset() {
        sessions = FIRST_BATCH;
        last = Duration.ZERO;
    }

    void moved(int count, Duration took) {
        last = took;
        if (took.compareTo(SLOW) > 0) {
            sessions = Math.max(1, Math.min(sessions, count) / 2);
        } else if (took.compareTo(QUICK) < 0) {
            sessions = Math.min(LARGEST_BATCH, sessions + Math.ceilDiv(sessions, 2));
        }
    }

    /** Of the shards that are to move, with their sessions, those that go next. */
    Map<String, List<String>> next(Map<String, List<String>> shards) {
        return take(shards, sessions);
    }

    /** The same for shards that must all have moved in time. Larger batches are better than one last for all the rest. */
    Map<String, List<String>> next(Map<String, List<String>> shards, Duration timeLeft) {
        long left = shards.values().stream().mapToLong(List::size).sum();
        long batches = Math.max(1, timeLeft.toMillis() / Math.max(1, last.toMillis()));
        return take(shards, Math.max(sessions, Math.ceilDiv(left, batches)));
    }

    /** A shard cannot be split, so the last may take the batch past its size. */
    private static Map<String, List<String>> take(Map<String, List<String>> shards, long size) {
        Map<String, List<String>> batch = new LinkedHashMap<>();
        int taken = 0;
        for (Map.Entry<String, List<String>> shard : shards.entrySet()) {
            if (taken < size) {
                batch.put(shard.getKey(), shard.getValue());
                taken += shard.getValue().size();
            }
        }
        return batch;
    }
}
