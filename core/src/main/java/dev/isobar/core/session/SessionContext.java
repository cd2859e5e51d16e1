package dev.isobar.core.session;

import dev.isobar.core.risk.Risk;
import dev.isobar.core.strategy.LogLevel;
import java.util.ArrayList;
import java.util.List;

/**
 * What the engine and its desk share: the clock, the risk limits, the queue of callbacks, and the events of the step.
 */
public final class SessionContext {
    private final Risk risk;
    private final CallbackQueue callbacks;
    private final UnsavedOrders unsaved;
    private final PendingReload pendingReload = new PendingReload();
    private final List<SessionEvent> events = new ArrayList<>();
    private long nowMs;

    SessionContext(Risk risk, CallbackQueue callbacks, UnsavedOrders unsaved, long nowMs) {
        this.unsaved = unsaved;
        this.risk = risk;
        this.callbacks = callbacks;
        this.nowMs = nowMs;
    }

    public long nowMs() {
        return nowMs;
    }

    public Risk risk() {
        return risk;
    }

    public CallbackQueue callbacks() {
        return callbacks;
    }

    public UnsavedOrders unsaved() {
        return unsaved;
    }

    public PendingReload pendingReload() {
        return pendingReload;
    }

    public void emit(SessionEvent event) {
        unsaved.observe(event);
        events.add(event);
    }

    /** Takes back a fetch of this very step, which has therefore not left. Returns whether it was one. */
    boolean withdrawFetch(long requestId) {
        for (int i = events.size() - 1; i >= 0; i--) {
            if (events.get(i) instanceof SessionEvent.FetchRequested fetch && fetch.requestId() == requestId) {
                events.remove(i);
                return true;
            }
        }
        return false;
    }

    public void log(LogLevel level, String message) {
        emit(new SessionEvent.Logged(nowMs, level, message, false));
    }

    /** Ignores an earlier time, such as that of a machine whose clock is a little behind. */
    void advanceTo(long timeMs) {
        nowMs = Math.max(nowMs, timeMs);
    }

    void setBackTo(long timeMs) {
        nowMs = timeMs;
        risk.clockSetBack(timeMs);
    }

    List<SessionEvent> takeEvents() {
        if (events.isEmpty()) {
            return List.of();
        }
        List<SessionEvent> taken = List.copyOf(events);
        events.clear();
        return taken;
    }
}
