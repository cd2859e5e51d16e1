package dev.isobar.core.session;

import dev.isobar.core.strategy.StrategyCrash;
import java.util.ArrayList;
import java.util.List;

/**
 * A reload, from when the new code starts until it is accepted or refused. A refused one must change nothing, so each
 * effect of its start-up either waits here or leaves a way to undo it.
 */
public final class PendingReload {
    private static final int MAX_DEFERRED = 10_000;

    /** How long the new code may take to start. The old code gets no callbacks meanwhile. */
    static final long LIMIT_MS = 120_000;

    private final List<Runnable> onAcceptance = new ArrayList<>(0);
    private final List<Runnable> onRefusal = new ArrayList<>(0);
    private long deadlineMs = Scheduled.NEVER;

    PendingReload() {}

    public boolean isUnderWay() {
        return deadlineMs != Scheduled.NEVER;
    }

    /** Runs the effect when the reload is accepted, or at once if none is under way. */
    public void whenAccepted(Runnable effect) {
        if (!isUnderWay()) {
            effect.run();
        } else if (onAcceptance.add(effect) && onAcceptance.size() > MAX_DEFERRED) {
            throw new StrategyCrash("its start-up made more than " + MAX_DEFERRED + " orders and cancels");
        }
    }

    /** Runs the action if the reload is refused. Does nothing if none is under way. */
    public void ifRefused(Runnable undo) {
        if (isUnderWay()) {
            onRefusal.add(undo);
        }
    }

    void begin(long nowMs) {
        deadlineMs = nowMs + LIMIT_MS;
    }

    long deadlineMs() {
        return deadlineMs;
    }

    void end(boolean accepted) {
        List<Runnable> due = List.copyOf(accepted ? onAcceptance : onRefusal);
        deadlineMs = Scheduled.NEVER;
        onAcceptance.clear();
        onRefusal.clear();
        due.forEach(Runnable::run);
    }
}
