package dev.isobar.host.sandbox;

import org.jspecify.annotations.Nullable;

/** Counts what one sandbox's turns allocate: each by itself for the limit on that, and all together for what they may retain. */
final class AllocationMeter {
    static final int TURNS_PER_BATCH = 256;

    /** Turns are batched only while they allocate less than this on average. */
    static final long LIGHT_TURN_BYTES = 64 << 10;

    /** A lower limit could be passed, and the turn be over, before the watchdog sees it. */
    static final long LOWEST_BATCHED_LIMIT_BYTES = 256L << 20;

    private final SandboxLimits limits;
    private long bytesUntilMeasuring;
    private boolean light;

    // The batch: the turns since the counter was last read, on which thread that was, and what it showed.
    private int uncountedTurns;
    private @Nullable Thread thread;
    private long countedBytes;

    AllocationMeter(SandboxLimits limits) {
        this.limits = limits;
        this.bytesUntilMeasuring = limits.retainedBytes();
    }

    /** Returns the thread's count, or {@link Watchdog#UNCOUNTED} for a turn that joins the batch. */
    long begin(Metering metering) {
        boolean sameThread = Thread.currentThread().equals(thread);
        if (metering == Metering.BY_BATCH && light && sameThread && uncountedTurns < TURNS_PER_BATCH) {
            return Watchdog.UNCOUNTED;
        } else if (!sameThread && uncountedTurns > 0) {
            // What the batch allocated on its own thread cannot be known any more.
            uncountedTurns = 0;
            bytesUntilMeasuring = -1;
        }
        return Watchdog.allocatedBytes();
    }

    /** Returns what the turn has certainly allocated itself, given the count from which it was metered. */
    long end(long startBytes) {
        if (startBytes == Watchdog.UNCOUNTED) {
            uncountedTurns++;
            return 0;
        }
        long nowBytes = Watchdog.allocatedBytes();
        // This includes the engine's garbage between the turns, which only brings the next measuring forward.
        long batchBytes = nowBytes - (uncountedTurns > 0 ? countedBytes : startBytes);
        bytesUntilMeasuring -= batchBytes;
        light = batchBytes < (uncountedTurns + 1) * LIGHT_TURN_BYTES
                && limits.allocationBytes() >= LOWEST_BATCHED_LIMIT_BYTES;
        uncountedTurns = 0;
        thread = Thread.currentThread();
        countedBytes = nowBytes;
        return nowBytes - startBytes;
    }

    /** Retained memory cannot grow by more than is allocated, so most turns need no measuring. */
    boolean mayRetainTooMuch() {
        return bytesUntilMeasuring < 0;
    }

    void measured(long retainedBytes) {
        bytesUntilMeasuring = Math.max(limits.retainedBytes() - retainedBytes, limits.retainedBytes() / 4);
    }
}
