package dev.isobar.actors.cluster;

import dev.isobar.actors.Recurring;
import dev.isobar.actors.store.OperationsStore;
import java.time.Duration;
import java.util.concurrent.Executor;
import org.apache.pekko.actor.typed.ActorSystem;

/**
 * This node's view of the cluster's kill switch, which lives in the store. Every session consults it before every step.
 * A node that cannot read the store cannot commit either, so it cannot trade on a view that is out of date.
 */
public final class KillSwitch {
    private static final Duration POLL = Duration.ofMillis(200);

    private final OperationsStore store;
    private volatile boolean on;
    private volatile Runnable onChange = () -> {};

    /** Reads the switch, so that no session runs before it is known. */
    public KillSwitch(OperationsStore store) {
        this.store = store;
        this.on = store.killSwitch().isPresent();
    }

    public boolean isOn() {
        return on;
    }

    /** Follows the store for as long as the actor system runs. */
    public void follow(ActorSystem<?> system, Executor blocking, Runnable listener) {
        onChange = listener;
        // While the store is down, the switch stays as it was last read.
        new Recurring(system, blocking, _ -> {}).repeat(POLL, POLL, this::refresh);
    }

    /** Reads the store now. Blocks. */
    public synchronized boolean refresh() {
        boolean stored = store.killSwitch().isPresent();
        if (stored != on) {
            on = stored;
            onChange.run();
        }
        return stored;
    }
}
