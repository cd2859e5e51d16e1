package dev.isobar.actors.cluster;

import dev.isobar.actors.store.Page;
import dev.isobar.actors.store.Store;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.apache.pekko.actor.typed.javadsl.TimerScheduler;

/**
 * Wakes every session that should be running and has no live owner: after a restart, a hand-over, or the loss of a node.
 * The store is the only list of sessions, so there is nothing else to keep in step with it.
 *
 * <p>Every node has one. The two oldest do the work, so that one is at it while the other hands over. Waking a session twice does no harm.
 */
public final class Supervisor extends AbstractBehavior<Supervisor.Command> {
    public sealed interface Command {}

    private record Sweep() implements Command {}

    private record Swept(int woken) implements Command {}

    private static final Duration SWEEP_INTERVAL = Duration.ofMillis(250);

    /** Sessions that wait their turn to load are woken again by every sweep, which must not become the node's main work. */
    private static final Duration PAUSE_PER_WAKE = Duration.ofNanos(300_000);

    /** Now and then even owned sessions are woken, in case one stopped without being able to say so. */
    private static final Duration FULL_SWEEP_INTERVAL = Duration.ofSeconds(10);

    /** Well within what sharding will buffer for shards that have no home yet. */
    private static final int PAGE_SIZE = 2_000;

    private final Store store;
    private final Members members;
    private final BooleanSupplier leaseHeld;
    private final Consumer<String> wake;
    private final TimerScheduler<Command> timers;

    /** Where the last page of each owner's sessions ended. Only the sweep under way touches it. */
    private final Map<String, String> cursors = new ConcurrentHashMap<>();

    private long fullSweepAtNanos = System.nanoTime();

    private Supervisor(
            ActorContext<Command> context,
            TimerScheduler<Command> timers,
            Store store,
            Members members,
            BooleanSupplier leaseHeld,
            Consumer<String> wake) {
        super(context);
        this.store = store;
        this.members = members;
        this.leaseHeld = leaseHeld;
        this.wake = wake;
        this.timers = timers;
        context.getSelf().tell(new Sweep());
    }

    public static Behavior<Command> create(
            Store store, Members members, BooleanSupplier leaseHeld, Consumer<String> wake) {
        Behavior<Command> actor = Behaviors.setup(context ->
                Behaviors.withTimers(timers -> new Supervisor(context, timers, store, members, leaseHeld, wake)));
        return Behaviors.supervise(actor)
                .onFailure(SupervisorStrategy.restartWithBackoff(SWEEP_INTERVAL, Duration.ofSeconds(10), 0.2));
    }

    @Override
    public Receive<Command> createReceive() {
        return newReceiveBuilder().onAnyMessage(this::on).build();
    }

    private Behavior<Command> on(Command command) {
        switch (command) {
            case Sweep _ -> {
                boolean full = System.nanoTime() - fullSweepAtNanos >= FULL_SWEEP_INTERVAL.toNanos();
                fullSweepAtNanos = full ? System.nanoTime() : fullSweepAtNanos;
                // A sweep that fails because the store is down is simply made again.
                getContext()
                        .pipeToSelf(
                                CompletableFuture.supplyAsync(() -> sweep(full), store.blocking()),
                                (woken, failure) -> new Swept(woken == null ? 0 : woken));
            }
            case Swept(int woken) ->
                timers.startSingleTimer(new Sweep(), SWEEP_INTERVAL.plus(PAUSE_PER_WAKE.multipliedBy(woken)));
        }
        return this;
    }

    private int sweep(boolean full) {
        if (!leaseHeld.getAsBoolean() || !members.isAmongOldest(2)) {
            return 0;
        }
        int woken = 0;
        Set<String> live = members.peers().stream().map(Members.Peer::owner).collect(Collectors.toSet());
        Set<String> owners = store.sessions().countByOwner().keySet();
        cursors.keySet().retainAll(owners);
        for (String owner : owners) {
            if (full || !live.contains(owner) || cursors.containsKey(owner)) {
                Page<String> page = store.sessions().ownedBy(owner, cursors.getOrDefault(owner, ""), PAGE_SIZE);
                page.items().forEach(wake);
                cursors.compute(owner, (key, previous) -> page.next());
                woken += page.items().size();
            }
        }
        return woken;
    }
}
