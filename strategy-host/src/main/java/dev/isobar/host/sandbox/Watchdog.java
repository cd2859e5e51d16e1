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
 * <p>Reading a thread's processor time is a system call that costs as much as a tick. So a turn only records that it is running,
 * and the watchdog reads the clock of whichever turns it finds running. A turn is charged from the first sample that
 * sees it, which makes the limit late by at most one period and the total an unbiased estimate.
 */
public final class Watchdog implements AutoCloseable {
    private static final long PERIOD_NANOS = Duration.ofMillis(5).toNanos();
    /** For a turn whose allocation counts only from the first sample that sees it, as processor time does. */
    public static final long UNCOUNTED = -1;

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
        private final WatchedThread watched;
        private final long cpuLimitNanos;
        private final long allocationLimitBytes;
        /** What its thread had allocated before. If the turn did not say, the first sample that sees it does. */
        private volatile long startBytes;

        private volatile @Nullable Overrun overrun;
        private long usedNanos;

        private Turn(
                Subject subject,
                WatchedThread watched,
                long cpuLimitNanos,
                long allocationLimitBytes,
                long startBytes) {
            this.startBytes = startBytes;
            this.subject = subject;
            this.watched = watched;
            this.cpuLimitNanos = cpuLimitNanos;
            this.allocationLimitBytes = allocationLimitBytes;
        }

        /** What its thread had allocated when the counting of this turn began, or {@link #UNCOUNTED}. */
        public long startBytes() {
            return startBytes;
        }

        /** Ends the turn. Unless this returns null, the subject is being cancelled. */
        public @Nullable Overrun end() {
            return watched.current.compareAndSet(this, null) ? null : overrun;
        }
    }

    private static final class WatchedThread {
        final Thread thread = Thread.currentThread();
        final AtomicReference<@Nullable Turn> current = new AtomicReference<>();

        @Nullable
        Turn lastSeen;

        long lastCpuNanos;
    }

    private final Set<WatchedThread> watchedThreads = ConcurrentHashMap.newKeySet();

    @SuppressWarnings("ThreadLocalUsage") // A thread has one entry for each watchdog.
    private final ThreadLocal<WatchedThread> ownThread = ThreadLocal.withInitial(this::register);

    private final long exemptBytes;
    private volatile boolean closed;

    /** A turn that has allocated no more than {@code exemptBytes} is never blamed for a shortage. */
    public Watchdog(long exemptBytes) {
        this.exemptBytes = exemptBytes;
        Thread.ofPlatform().name("isobar-watchdog").daemon().start(this::watch);
    }

    /** All that the current thread has ever allocated. */
    public static long allocatedBytes() {
        return THREADS.getCurrentThreadAllocatedBytes();
    }

    /** {@code startBytes} is {@link #allocatedBytes}, or {@link #UNCOUNTED}. */
    public Turn begin(Subject subject, long cpuLimitNanos, long allocationLimitBytes, long startBytes) {
        WatchedThread watched = ownThread.get();
        Turn turn = new Turn(subject, watched, cpuLimitNanos, allocationLimitBytes, startBytes);
        watched.current.setRelease(turn);
        return turn;
    }

    private WatchedThread register() {
        if (Thread.currentThread().isVirtual()) {
            throw new IllegalStateException("Scripts need a platform thread: the JVM does not meter virtual ones");
        }
        watchedThreads.removeIf(other -> !other.thread.isAlive());
        WatchedThread watched = new WatchedThread();
        watchedThreads.add(watched);
        return watched;
    }

    private void watch() {
        while (!closed) {
            LockSupport.parkNanos(PERIOD_NANOS);
            try {
                sample();
            } catch (OutOfMemoryError e) {
                // This is when the watchdog is needed most, so it tries again.
                Thread.onSpinWait();
            }
        }
    }

    private void sample() {
        Turn largest = null;
        long largestBytes = exemptBytes;
        long totalBytes = 0;
        for (WatchedThread watched : watchedThreads) {
            Turn turn = watched.current.get();
            if (turn == null) {
                watched.lastSeen = null;

                continue;
            }
            charge(watched, turn);
            long threadBytes = THREADS.getThreadAllocatedBytes(watched.thread.threadId());
            if (turn.startBytes == UNCOUNTED) {
                turn.startBytes = threadBytes;
            }
            long bytes = threadBytes - turn.startBytes;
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
        if (largest != null && isHeapShort(totalBytes)) {
            stop(largest, Overrun.HEAP_SHORTAGE);
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private static void charge(WatchedThread watched, Turn turn) {
        long cpuNanos = THREADS.getThreadCpuTime(watched.thread.threadId());
        long sinceLastSample = Math.max(0, cpuNanos - watched.lastCpuNanos);
        if (turn == watched.lastSeen && turn == watched.current.get()) {
            turn.usedNanos += sinceLastSample;
            turn.subject.charge(sinceLastSample);
        } else {
            turn.subject.charge(Math.min(sinceLastSample, PERIOD_NANOS));
        }
        watched.lastSeen = turn;
        watched.lastCpuNanos = cpuNanos;
    }

    private static boolean isHeapShort(long allocatedByRunningTurns) {
        Runtime heap = Runtime.getRuntime();
        return allocatedByRunningTurns > heap.maxMemory() / 4
                && heap.totalMemory() - heap.freeMemory() > heap.maxMemory() / 2;
    }

    /** Cancelling waits for the script, so it gets a thread of its own. */
    private static void stop(Turn turn, Overrun overrun) {
        turn.overrun = overrun;
        if (turn.watched.current.compareAndSet(turn, null)) {
            Thread.ofPlatform().name("isobar-cancel").daemon().start(turn.subject::cancel);
        }
    }

    @Override
    public void close() {
        closed = true;
    }
}
