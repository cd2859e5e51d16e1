package dev.isobar.actors.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A hundred shards on the node "old", each with one session of the same name. */
class ShardMovesTest implements ShardMoves.Sessions {
    private static final Duration DRAIN_TIMEOUT = Duration.ofSeconds(25);
    private static final Set<String> OLD = Set.of("old");

    private final Map<String, String> homes =
            IntStream.range(0, 100).boxed().collect(Collectors.toMap(n -> "s" + n, _ -> "old"));
    private final Map<String, CompletableFuture<Boolean>> starts = new HashMap<>();
    private long nowNanos;
    private final ShardMoves moves = new ShardMoves(this, DRAIN_TIMEOUT, () -> nowNanos);

    @Override
    public Map<String, List<String>> byShard(String owner) {
        return homes.keySet().stream()
                .filter(shard -> homes.get(shard).equals(owner))
                .collect(Collectors.groupingBy(shard -> shard));
    }

    @Override
    public CompletionStage<?> awaitStart(String id) {
        return starts.computeIfAbsent(id, _ -> new CompletableFuture<>());
    }

    private Set<String> drain() {
        return moves.next(homes, OLD, Set.of());
    }

    private void arrive(Set<String> batch, Duration took) {
        nowNanos += took.toNanos();
        for (String shard : batch) {
            homes.put(shard, "new");
            starts.put(shard, CompletableFuture.completedFuture(true));
        }
    }

    private List<Integer> batchesIfEachTakes(Duration took) {
        List<Integer> sizes = new ArrayList<>();
        for (Set<String> batch = drain(); !batch.isEmpty(); batch = drain()) {
            sizes.add(batch.size());
            arrive(batch, took);
        }
        return sizes;
    }

    @Test
    void theNextBatchWaitsUntilTheLastIsRunningOnItsNewNode() {
        Set<String> first = drain();
        assertThat(drain()).isEmpty();
        assertThat(starts).as("their old node would answer").isEmpty();

        first.forEach(shard -> homes.put(shard, "new"));
        assertThat(drain()).isEmpty();
        assertThat(starts).containsOnlyKeys(first);

        starts.values().forEach(start -> start.complete(true));
        assertThat(drain()).isNotEmpty().doesNotContainAnyElementsOf(first);
    }

    @Test
    void aBatchThatNeverArrivesHoldsTheRestUpOnlyForAWhile() {
        drain().forEach(shard -> homes.put(shard, "new"));
        assertThat(drain()).isEmpty();

        nowNanos += ShardMoves.PATIENCE.toNanos();
        assertThat(drain()).isNotEmpty();
    }

    @Test
    void quickBatchesGrow() {
        assertThat(batchesIfEachTakes(Duration.ofMillis(300))).containsExactly(2, 3, 5, 8, 12, 18, 27, 25);
    }

    @Test
    void slowBatchesStayAsSmallAsTheDrainTimeoutAllows() {
        assertThat(batchesIfEachTakes(Duration.ofSeconds(1))).allMatch(size -> size <= 6);

        assertThat(homes).doesNotContainValue("old");
        assertThat(Duration.ofNanos(nowNanos)).isLessThan(DRAIN_TIMEOUT);
    }

    @Test
    void eveningTheLoadRestsBetweenBatchesAndGivesWayToADrain() {
        Set<String> surplus = IntStream.range(0, 20).mapToObj(n -> "s" + n).collect(Collectors.toSet());
        Set<String> first = moves.next(homes, Set.of(), surplus);
        assertThat(first).hasSize(MovePace.FIRST_BATCH).isSubsetOf(surplus);
        surplus.removeAll(first);

        arrive(first, Duration.ofMillis(300));
        assertThat(moves.next(homes, Set.of(), surplus)).isEmpty();
        nowNanos += ShardMoves.REST.toNanos();
        Set<String> second = moves.next(homes, Set.of(), surplus);
        assertThat(second).isNotEmpty();

        arrive(second, Duration.ofMillis(300));
        assertThat(moves.next(homes, Set.of("new"), surplus))
                .isNotEmpty()
                .allMatch(shard -> homes.get(shard).equals("new"));
    }
}
