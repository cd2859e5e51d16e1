package dev.isobar.actors.session;

import dev.isobar.actors.monitor.Alert;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Counts the faults in a row that made an actor drop its session or fail to load it. It outlives each copy of the
 * session, so a fault that comes back with every copy raises one alert, and the session is loaded less and less often.
 * The constants are multiples of {@code store-retry}.
 */
final class FaultBackoff {
    /** For a fault before the session was claimed. */
    static final long ANY_EPOCH = Long.MAX_VALUE;

    private static final int LONGEST_WAIT = 30;

    /** A copy that has committed for this long counts as healthy, even without a fill. */
    private static final int HEALTHY_AFTER = 10;

    /** For this long, a new fault counts as a repeat, unless the session has both been healthy and had a fill. */
    private static final int REMEMBERED = 600;

    private final String id;
    private final SessionServices services;
    private final long unitNanos;
    private int count;
    private long lastAtNanos;
    private @Nullable String cause;
    private @Nullable Long committingSinceNanos;
    private boolean filledSince;
    private boolean haltedThen;
    private CompletableFuture<?> storing = CompletableFuture.completedFuture(true);

    FaultBackoff(String id, SessionServices services) {
        this.id = id;
        this.services = services;
        this.unitNanos = services.settings().storeRetry().toNanos();
    }

    /** If the store does not take the cause now, the next copy's first commit brings it. */
    void add(String newCause, long epoch) {
        boolean wasOver = hasPassed(REMEMBERED, lastAtNanos) || (filledSince && hasBeenHealthy());
        count = wasOver ? 1 : count + 1;
        lastAtNanos = System.nanoTime();
        cause = newCause;
        committingSinceNanos = null;
        filledSince = false;
        haltedThen = services.killSwitch().isOn();
        storing = CompletableFuture.runAsync(
                () -> services.store().sessions().noteBlocked(id, epoch, newCause),
                services.store().blocking());
        if (count == 1) {
            services.monitor().alerts().accept(cannotTrade(id, newCause));
        }
    }

    static Alert cannotTrade(String id, String cause) {
        return new Alert(Alert.Kind.FAILURE, id, "Session " + id + " cannot trade: " + cause, "{}");
    }

    /** Whether it is too early to load the session again. The kill switch does not wait: there may be orders to cancel. */
    boolean isWaiting() {
        boolean newlyHalted = services.killSwitch().isOn() && !haltedThen;
        return cause != null
                && !newlyHalted
                && (!storing.isDone()
                        || !hasPassed(Math.min(1L << Math.min(count - 1, 30), LONGEST_WAIT), lastAtNanos));
    }

    /** Of the last fault. Null once the session has had a fill or been healthy. */
    @Nullable
    String cause() {
        if (cause != null && hasBeenHealthy()) {
            cause = null;
        }
        return cause;
    }

    void committed(boolean withFill) {
        if (count > 0 && committingSinceNanos == null) {
            committingSinceNanos = System.nanoTime();
        }
        if (withFill) {
            filledSince = true;
            cause = null;
        }
    }

    /** The session has finished, or is no longer this actor's. */
    void clear() {
        count = 0;
        cause = null;
    }

    private boolean hasBeenHealthy() {
        return committingSinceNanos != null && hasPassed(HEALTHY_AFTER, committingSinceNanos);
    }

    private boolean hasPassed(long units, long sinceNanos) {
        return System.nanoTime() - sinceNanos >= units * unitNanos;
    }
}
