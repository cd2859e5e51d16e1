package dev.isobar.actors.session;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Runs sessions in order of arrival, on one thread for each core. A thread that stays in one task gets a stand-in, so a
 * strategy that spins holds nobody up. Keeping all the threads at work instead would starve the feeds and the JIT
 * compilers, and GraalJS pays for every thread that has entered a context each time another does.
 */
final class StrategyThreads extends ThreadPoolExecutor {
    private static final long PERIOD_NANOS = Duration.ofMillis(10).toNanos();

    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

    /** In processor time. By the clock, every task on a crowded machine would look stuck, and more threads make that worse. */
    private static final long STUCK_CPU_NANOS = Duration.ofMillis(20).toNanos();

    /** For a thread that is blocked. */
    private static final int STUCK_LOOKS = 25;

    private static final class Hand extends Thread {
        /** Odd during a task. Only the thread itself writes it. */
        volatile int phase;

        volatile boolean wanted = true;
        int phaseSeen;
        int looksInOneTask;
        long cpuAtFirstLookNanos;

        Hand(Runnable work, String name) {
            super(work, name);
        }

        boolean looksStuck() {
            int now = phase;
            looksInOneTask = (now & 1) == 1 && now == phaseSeen ? looksInOneTask + 1 : 0;
            phaseSeen = now;
            if (looksInOneTask == 1) {
                cpuAtFirstLookNanos = THREADS.getThreadCpuTime(threadId());
            }
            return looksInOneTask >= STUCK_LOOKS
                    || (looksInOneTask > 1
                            && THREADS.getThreadCpuTime(threadId()) - cpuAtFirstLookNanos >= STUCK_CPU_NANOS);
        }
    }

    private final List<Hand> hands = new CopyOnWriteArrayList<>();
    private final int cores;

    /** The queue holds each session's mailbox once at most. {@code onFatal} hears of whatever a task throws. */
    StrategyThreads(int cores, int maxThreads, Thread.UncaughtExceptionHandler onFatal) {
        super(Math.min(cores, maxThreads), maxThreads, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>());
        this.cores = cores;
        setThreadFactory(work -> {
            Hand hand = new Hand(work, "isobar-strategy-" + hands.size());
            hand.setDaemon(true);
            hand.setUncaughtExceptionHandler(onFatal);
            hands.add(hand);
            return hand;
        });
        Thread.ofPlatform().name("isobar-strategy-rota").daemon().start(this::keepRota);
    }

    @Override
    protected void beforeExecute(Thread thread, Runnable task) {
        Hand hand = (Hand) thread;
        hand.phase = hand.phase | 1;
    }

    @Override
    protected void afterExecute(Runnable task, @Nullable Throwable failure) {
        Hand hand = (Hand) Thread.currentThread();
        hand.phase = (hand.phase | 1) + 1;
        while (!hand.wanted) {
            // A stray interrupt would make the wait spin.
            Thread.interrupted();
            LockSupport.park();
        }
    }

    private void keepRota() {
        while (!isTerminated()) {
            LockSupport.parkNanos(PERIOD_NANOS);
            try {
                chooseHands();
            } catch (OutOfMemoryError e) {
                // Threads that rest wait for this one, so it must go on.
                Thread.onSpinWait();
            }
        }
    }

    /** The oldest threads that are not stuck do the work, so the same few enter every context. */
    private void chooseHands() {
        hands.removeIf(hand -> hand.getState() == Thread.State.TERMINATED);
        int free = 0;
        for (Hand hand : hands) {
            boolean wasWanted = hand.wanted;
            hand.wanted = free < cores || isShutdown();
            if (hand.wanted && !wasWanted) {
                LockSupport.unpark(hand);
            }
            free += hand.looksStuck() ? 0 : 1;
        }
        int needed = Math.min(getMaximumPoolSize(), hands.size() + cores - free);
        if (needed > getCorePoolSize()) {
            setCorePoolSize(needed);
        }
    }
}
