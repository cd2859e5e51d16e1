package dev.isobar.core.session;

/**
 * The time that a session has to end in. Up to half of it is spent waiting for cancels, which free the shares that
 * {@code onShutdown} sells. It is not stored, so it starts again if the session moves to another node meanwhile.
 */
final class ShutdownGrace {
    static final long LENGTH_MS = 10_000;

    private long deadlineMs = Scheduled.NEVER;
    private boolean strategyTold;

    /** It never runs for longer than its length from now, also when the clock has been set back. */
    void run(long nowMs) {
        deadlineMs = Math.min(deadlineMs, nowMs + LENGTH_MS);
    }

    void end() {
        deadlineMs = Scheduled.NEVER;
    }

    boolean hasTimeLeft(long nowMs) {
        return nowMs < deadlineMs;
    }

    boolean mayWaitForCancels(long nowMs) {
        return !strategyTold && deadlineMs != Scheduled.NEVER && nowMs < halfTimeMs();
    }

    long nextDueMs(long nowMs) {
        return mayWaitForCancels(nowMs) ? halfTimeMs() : deadlineMs;
    }

    private long halfTimeMs() {
        return deadlineMs - LENGTH_MS / 2;
    }

    void tellStrategy() {
        strategyTold = true;
    }

    boolean isStrategyTold() {
        return strategyTold;
    }
}
