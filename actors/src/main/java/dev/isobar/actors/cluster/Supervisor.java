package dev.isobar.actors.cluster;

import dev.isobar.actors.store.Store;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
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

    private final Store store;
    private final Members members;
    private final BooleanSupplier leaseHeld;
    private final Consumer<String> wakeLive;
    private final Consumer<String> wake;
    private final TimerScheduler<Command> timers;
    private final WakeOrder order;

    private Supervisor(
            ActorContext<Command> context,
            TimerScheduler<Command> timers,
            Store store,
            Members members,
            BooleanSupplier leaseHeld,
            Consumer<String> wakeLive,
            Consumer<String> wake) {
        super(context);
        this.store = store;
        this.members = members;
        this.leaseHeld = leaseHeld;
        this.wakeLive = wakeLive;
        this.wake = wake;
        this.timers = timers;
        this.order = new WakeOrder(store.sessions(), System.nanoTime());
        context.getSelf().tell(new Sweep());
    }

    public static Behavior<Command> create(
            Store store, Members members, BooleanSupplier leaseHeld, Consumer<String> wakeLive, Consumer<String> wake) {
        Behavior<Command> actor = Behaviors.setup(context -> Behaviors.withTimers(
                timers -> new Supervisor(context, timers, store, members, leaseHeld, wakeLive, wake)));
        return Behaviors.supervise(actor)
                .onFailure(SupervisorStrategy.restartWithBackoff(SWEEP_INTERVAL, Duration.ofSeconds(10), 0.2));
    }

    @Override
    public Receive<Command> createReceive() {
        return newReceiveBuilder().onAnyMessage(this::on).build();
    }

    private Behavior<Command> on(Command command) {
        switch (command) {
            // A sweep that fails because the store is down is simply made again.
            case Sweep _ ->
                getContext()
                        .pipeToSelf(
                                CompletableFuture.supplyAsync(this::sweep, store.blocking()),
                                (woken, failure) -> new Swept(woken == null ? 0 : woken));
            case Swept(int woken) ->
                timers.startSingleTimer(new Sweep(), SWEEP_INTERVAL.plus(PAUSE_PER_WAKE.multipliedBy(woken)));
        }
        return this;
    }

    private int sweep() {
        if (!leaseHeld.getAsBoolean() || !members.isAmongOldest(2)) {
            return 0;
        }
        WakeOrder.Due due = order.next(
                members.peers().stream().map(Members.Peer::owner).collect(Collectors.toSet()), System.nanoTime());
        due.live().forEach(wakeLive);
        due.others().forEach(wake);
        return due.live().size() + due.others().size();
    }
}
