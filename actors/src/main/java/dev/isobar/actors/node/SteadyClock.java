package dev.isobar.actors.node;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The machine's time, except that a jump ahead counts only once it has lasted. It is for what cannot be taken back when
 * the clock is put right: deleting by age, starting a day's session, and calling a feed stale.
 */
final class SteadyClock implements InstantSource {
    static final Duration TRUST_JUMP_AFTER = Duration.ofMinutes(10);

    /** Far more than a clock drifts between two readings. */
    private static final long TOLERANCE_MS = 5_000;

    private final InstantSource machine;
    private final LongSupplier nanoTime;

    /** This clock's time minus the monotonic time. */
    private long offsetMs;

    private @Nullable Long aheadSinceMs;

    SteadyClock(InstantSource machine, LongSupplier nanoTime) {
        this.machine = machine;
        this.nanoTime = nanoTime;
        this.offsetMs = machine.millis() - monotonicMs();
    }

    @Override
    public synchronized Instant instant() {
        long monotonicMs = monotonicMs();
        long machineOffsetMs = machine.millis() - monotonicMs;
        if (machineOffsetMs - offsetMs <= TOLERANCE_MS
                || (aheadSinceMs != null && monotonicMs - aheadSinceMs >= TRUST_JUMP_AFTER.toMillis())) {
            offsetMs = machineOffsetMs;
            aheadSinceMs = null;
        } else if (aheadSinceMs == null) {
            aheadSinceMs = monotonicMs;
        }
        return Instant.ofEpochMilli(monotonicMs + offsetMs);
    }

    private long monotonicMs() {
        return nanoTime.getAsLong() / 1_000_000;
    }
}
