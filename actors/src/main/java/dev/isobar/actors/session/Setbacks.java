package dev.isobar.actors.session;

import dev.isobar.actors.monitor.Alert;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The times in a row that an actor has had to drop its session or could not load it. It outlives each copy of the
 * session, so that a fault which comes back with every copy is one alert, and is tried less and less often. Its times
 * are multiples of {@code store-retry}.
 */
final class Setbacks {
    /** For a setback before the session was claimed. */
    static final long ANY_EPOCH = Long.MAX_VALUE;

    private static final int LONGEST_WAIT = 30;

    /** A copy that has committed for this long counts as well, even if its strategy sees no reason to trade. */
    private static final int PROBATION = 10;

    /** Until then, a new setback is taken for the same fault, unless the session has both passed probation and had a fill. */
    private static final int REMEMBERED = 600;

    private final String id;
    private final SessionServices services;
    private final long unitNanos;
    private int count;
    private long lastAtNanos;
    private @Nullable String cause;
    private @Nullable Long wellSinceNanos;
    private boolean filledSince;
    private boolean haltedThen;
    private CompletableFuture<?> storing = CompletableFuture.completedFuture(true);

    Setbacks(String id, SessionServices services) {
        this.id = id;
        this.services = services;
        this.unitNanos = services.settings().storeRetry().toNanos();
    }

    /** If the store does not take the cause now, the next copy's first commit brings it. */
    void add(String newCause, long epoch) {
        boolean wasOver = hasPassed(REMEMBERED, lastAtNanos) || (filledSince && hasPassedProbation());
        count = wasOver ? 1 : count + 1;
        lastAtNanos = System.nanoTime();
        cause = newCause;
        wellSinceNanos = null;
        filledSince = false;
        haltedThen = services.killSwitch().isOn();
        storing = CompletableFuture.runAsync(
                () -> services.store().sessions().hinder(id, epoch, newCause),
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

    /** Null once the session has shown that it is over it. */
    @Nullable
    String cause() {
        if (cause != null && hasPassedProbation()) {
            cause = null;
        }
        return cause;
    }

    void committed(boolean withFill) {
        if (count > 0 && wellSinceNanos == null) {
            wellSinceNanos = System.nanoTime();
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

    private boolean hasPassedProbation() {
        return wellSinceNanos != null && hasPassed(PROBATION, wellSinceNanos);
    }

    private boolean hasPassed(long units, long sinceNanos) {
        return System.nanoTime() - sinceNanos >= units * unitNanos;
    }
}
