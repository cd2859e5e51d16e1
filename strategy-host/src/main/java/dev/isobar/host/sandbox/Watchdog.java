package dev.isobar.host.sandbox;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * One thread that stops runaway scripts on all the others.
 *
 * <p>Reading a thread's processor time is a system call that costs as much as a tick. So a turn only publishes itself,
 * and the watchdog reads the clock of whichever turns it finds running. A turn is charged from the first look that
 * sees it, which makes the limit late by at most one period and the total a fair sample.
 */
public final class Watchdog implements AutoCloseable {
    private static final long PERIOD_NANOS = Duration.ofMillis(5).toNanos();
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    public enum Overrun {
        CPU,
        ALLOCATION,
        /** Within its own limit, but the largest allocator at a time when the heap could not hold them all. */
        HEAP_SHORTAGE
    }

    /** What is being watched. Both methods are called on the watchdog's threads. */
    public interface Subject {
        void charge(long cpuNanos);

        /** May block until the script has stopped. */
        void cancel();
    }

    /** One stretch of script on one thread. */
    public static final class Turn {
        private final Subject subject;
        private final Lane lane;
        private final long cpuLimitNanos;
        private final long allocationLimitBytes;
        private final long startBytes = THREADS.getCurrentThreadAllocatedBytes();
        private volatile @Nullable Overrun overrun;
        private long usedNanos;

        private Turn(Subject subject, Lane lane, long cpuLimitNanos, long allocationLimitBytes) {
            this.subject = subject;
            this.lane = lane;
            this.cpuLimitNanos = cpuLimitNanos;
            this.allocationLimitBytes = allocationLimitBytes;
        }

        public long allocatedBytes() {
            return THREADS.getCurrentThreadAllocatedBytes() - startBytes;
        }

        /** Ends the turn. Unless this returns null, the subject is being cancelled. */
        public @Nullable Overrun end() {
            return lane.current.compareAndSet(this, null) ? null : overrun;
        }
    }

    private static final class Lane {
        final Thread thread = Thread.currentThread();
        final AtomicReference<@Nullable Turn> current = new AtomicReference<>();

        @Nullable
        Turn lastSeen;

        long lastCpuNanos;
    }

    private final Set<Lane> lanes = ConcurrentHashMap.newKeySet();

    @SuppressWarnings("ThreadLocalUsage") // A thread has one lane for each watchdog.
    private final ThreadLocal<Lane> ownLane = ThreadLocal.withInitial(this::register);

    private final long modestBytes;
    private volatile boolean closed;

    /** A turn that has allocated no more than {@code modestBytes} is never blamed for a shortage. */
    public Watchdog(long modestBytes) {
        this.modestBytes = modestBytes;
        Thread.ofPlatform().name("isobar-watchdog").daemon().start(this::watch);
    }

    public Turn begin(Subject subject, long cpuLimitNanos, long allocationLimitBytes) {
        Lane lane = ownLane.get();
        Turn turn = new Turn(subject, lane, cpuLimitNanos, allocationLimitBytes);
        lane.current.setRelease(turn);
        return turn;
    }

    private Lane register() {
        if (Thread.currentThread().isVirtual()) {
            throw new IllegalStateException("Scripts need a platform thread: the JVM does not meter virtual ones");
        }
        lanes.removeIf(other -> !other.thread.isAlive());
        Lane lane = new Lane();
        lanes.add(lane);
        return lane;
    }

    private void watch() {
        while (!closed) {
            LockSupport.parkNanos(PERIOD_NANOS);
            try {
                look();
            } catch (OutOfMemoryError e) {
                // This is when the watchdog is needed most, so it tries again.
                Thread.onSpinWait();
            }
        }
    }

    private void look() {
        Turn largest = null;
        long largestBytes = modestBytes;
        long totalBytes = 0;
        for (Lane lane : lanes) {
            Turn turn = lane.current.get();
            if (turn == null) {
                lane.lastSeen = null;

                continue;
            }
            charge(lane, turn);
            long bytes = THREADS.getThreadAllocatedBytes(lane.thread.threadId()) - turn.startBytes;
            if (turn.usedNanos > turn.cpuLimitNanos) {
                stop(turn, Overrun.CPU);
            } else if (bytes > turn.allocationLimitBytes) {
                stop(turn, Overrun.ALLOCATION);
            } else if (turn.allocationLimitBytes != Long.MAX_VALUE) {
                totalBytes += bytes;
                if (bytes > largestBytes) {
                    largest = turn;
                    largestBytes = bytes;
                }
            }
        }
        if (largest != null && isShort(totalBytes)) {
            stop(largest, Overrun.HEAP_SHORTAGE);
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private static void charge(Lane lane, Turn turn) {
        long cpuNanos = THREADS.getThreadCpuTime(lane.thread.threadId());
        long sinceLastLook = Math.max(0, cpuNanos - lane.lastCpuNanos);
        if (turn == lane.lastSeen && turn == lane.current.get()) {
            turn.usedNanos += sinceLastLook;
            turn.subject.charge(sinceLastLook);
        } else {
            turn.subject.charge(Math.min(sinceLastLook, PERIOD_NANOS));
        }
        lane.lastSeen = turn;
        lane.lastCpuNanos = cpuNanos;
    }

    private static boolean isShort(long allocatedByRunningTurns) {
        Runtime heap = Runtime.getRuntime();
        return allocatedByRunningTurns > heap.maxMemory() / 4
                && heap.totalMemory() - heap.freeMemory() > heap.maxMemory() / 2;
    }

    /** Cancelling waits for the script, so it gets a thread of its own. */
    private static void stop(Turn turn, Overrun overrun) {
        turn.overrun = overrun;
        if (turn.lane.current.compareAndSet(turn, null)) {
            Thread.ofPlatform().name("isobar-cancel").daemon().start(turn.subject::cancel);
        }
    }

    @Override
    public void close() {
        closed = true;
    }
}
