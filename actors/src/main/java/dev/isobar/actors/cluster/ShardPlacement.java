package dev.isobar.actors.cluster;

import dev.isobar.actors.store.LeaseStore;
import dev.isobar.actors.store.Store;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.cluster.sharding.ShardCoordinator;
import org.apache.pekko.cluster.sharding.ShardCoordinator.ActorSystemDependentAllocationStrategy;
import org.apache.pekko.cluster.sharding.ShardCoordinator.ShardAllocationStrategy;
import scala.collection.immutable.IndexedSeq;
import scala.concurrent.Future;
import scala.jdk.javaapi.CollectionConverters;
import scala.jdk.javaapi.FutureConverters;

/**
 * Tells Pekko's shard coordinator where a shard goes and when it moves. Pekko's own strategy chooses, among the nodes that
 * are not draining, the one of the newest release with the fewest shards. {@link ShardMoves} sets the pace.
 */
public final class ShardPlacement implements ActorSystemDependentAllocationStrategy {
    private static final int MAX_SESSIONS_OF_A_NODE = 100_000;

    private final ShardAllocationStrategy leastShards =
            ShardCoordinator.leastShardAllocationStrategy(MovePace.LARGEST_BATCH, 1);
    private final Members members;
    private final Store store;
    private final LeaseStore lease;
    private final ShardMoves moves;

    /** Owners, as of the last round of {@link #rebalance}. */
    private volatile Set<String> draining = Set.of();

    private volatile CompletableFuture<?> round = CompletableFuture.completedFuture(true);

    /** {@code awaitStart} wakes a session, and completes once it has started and committed. */
    public ShardPlacement(
            Members members,
            Store store,
            Duration drainTimeout,
            UnaryOperator<String> shardOf,
            Function<String, CompletionStage<?>> awaitStart) {
        this.members = members;
        this.store = store;
        this.lease = new LeaseStore(store.database(), members.selfOwner());
        ShardMoves.Sessions sessions = new ShardMoves.Sessions() {
            @Override
            public Map<String, List<String>> byShard(String owner) {
                return store.sessions().ownedBy(owner, "", MAX_SESSIONS_OF_A_NODE).items().stream()
                        .collect(Collectors.groupingBy(shardOf));
            }

            @Override
            public CompletionStage<?> awaitStart(String id) {
                return awaitStart.apply(id);
            }
        };
        this.moves = new ShardMoves(sessions, drainTimeout, System::nanoTime);
    }

    @Override
    public void start(ActorSystem system) {
        ((ActorSystemDependentAllocationStrategy) leastShards).start(system);
    }

    @Override
    public Future<ActorRef> allocateShard(
            ActorRef requester, String shard, scala.collection.immutable.Map<ActorRef, IndexedSeq<String>> regions) {
        Map<ActorRef, IndexedSeq<String>> staying = new HashMap<>(CollectionConverters.asJava(regions));
        staying.keySet().removeIf(region -> draining.contains(ownerOf(region)));
        return leastShards.allocateShard(
                requester,
                shard,
                staying.isEmpty()
                        ? regions
                        : scala.collection.immutable.Map.from(CollectionConverters.asScala(staying)));
    }

    /** The coordinator asks several times a second. If the store is down the answer fails, and nothing moves. */
    @Override
    public Future<scala.collection.immutable.Set<String>> rebalance(
            scala.collection.immutable.Map<ActorRef, IndexedSeq<String>> regions,
            scala.collection.immutable.Set<String> inProgress) {
        CompletableFuture<Set<String>> shards = CompletableFuture.completedFuture(Set.of());
        if (regions.size() > 1 && round.isDone()) {
            shards = FutureConverters.asJava(leastShards.rebalance(regions, inProgress))
                    .thenApplyAsync(
                            surplus -> next(CollectionConverters.asJava(regions), CollectionConverters.asJava(surplus)),
                            store.blocking())
                    .toCompletableFuture();
            round = shards;
        }
        return FutureConverters.asScala(
                shards.thenApply(ids -> CollectionConverters.asScala(ids).toSet()));
    }

    private Set<String> next(Map<ActorRef, IndexedSeq<String>> regions, Set<String> surplus) {
        Map<String, String> homes = new HashMap<>();
        Set<String> owners = new HashSet<>();
        regions.forEach((region, shards) -> {
            String owner = ownerOf(region);
            owners.add(owner);
            CollectionConverters.asJava(shards).forEach(shard -> homes.put(shard, owner));
        });
        draining = lease.draining().stream().filter(owners::contains).collect(Collectors.toSet());
        // Every region must acknowledge a move, so one that began now would leave its shards without a route.
        boolean anyUnreachable = members.peers().stream().anyMatch(peer -> !peer.reachable());
        return anyUnreachable || draining.containsAll(owners) ? Set.of() : moves.next(homes, draining, surplus);
    }

    private String ownerOf(ActorRef region) {
        return members.ownerAt(region.path().address());
    }
}
