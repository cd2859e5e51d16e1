package dev.isobar.actors.threads;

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
 * Runs sessions in order of arrival, on one thread for each core. If a thread stays in one task, a spare one takes its place, so a
 * strategy that spins holds nobody up. Keeping all the threads at work instead would starve the feeds and the JIT
 * compilers, and entering a GraalJS context gets slower with each thread that has entered it before.
 */
public final class StrategyThreads extends ThreadPoolExecutor {
    private static final long PERIOD_NANOS = Duration.ofMillis(10).toNanos();

    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

    /** In processor time. By the clock, every task on a crowded machine would look stuck, and more threads make that worse. */
    private static final long STUCK_CPU_NANOS = Duration.ofMillis(20).toNanos();

    /** For a thread that is blocked. */
    private static final int STUCK_CHECKS = 25;

    private static final class Worker extends Thread {
        /** Odd during a task. Only the thread itself writes it. */
        volatile int phase;

        volatile boolean wanted = true;
        int phaseSeen;
        int checksInOneTask;
        long cpuAtFirstCheckNanos;

        Worker(Runnable work, String name) {
            super(work, name);
        }

        boolean looksStuck() {
            int now = phase;
            checksInOneTask = (now & 1) == 1 && now == phaseSeen ? checksInOneTask + 1 : 0;
            phaseSeen = now;
            if (checksInOneTask == 1) {
                cpuAtFirstCheckNanos = THREADS.getThreadCpuTime(threadId());
            }
            return checksInOneTask >= STUCK_CHECKS
                    || (checksInOneTask > 1
                            && THREADS.getThreadCpuTime(threadId()) - cpuAtFirstCheckNanos >= STUCK_CPU_NANOS);
        }
    }

    private final List<Worker> workers = new CopyOnWriteArrayList<>();
    private final int cores;

    /** The queue holds each session's mailbox once at most. {@code onFatal} hears of whatever a task throws. */
    public StrategyThreads(int cores, int maxThreads, Thread.UncaughtExceptionHandler onFatal) {
        super(Math.min(cores, maxThreads), maxThreads, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>());
        this.cores = cores;
        setThreadFactory(work -> {
            Worker worker = new Worker(work, "isobar-strategy-" + workers.size());
            worker.setDaemon(true);
            worker.setUncaughtExceptionHandler(onFatal);
            workers.add(worker);
            return worker;
        });
        Thread.ofPlatform().name("isobar-strategy-balancer").daemon().start(this::keepBalancing);
    }

    @Override
    protected void beforeExecute(Thread thread, Runnable task) {
        Worker worker = (Worker) thread;
        worker.phase = worker.phase | 1;
    }

    @Override
    protected void afterExecute(Runnable task, @Nullable Throwable failure) {
        Worker worker = (Worker) Thread.currentThread();
        worker.phase = (worker.phase | 1) + 1;
        while (!worker.wanted) {
            // A stray interrupt would make the wait spin.
            Thread.interrupted();
            LockSupport.park();
        }
    }

    private void keepBalancing() {
        while (!isTerminated()) {
            LockSupport.parkNanos(PERIOD_NANOS);
            try {
                chooseWorkers();
            } catch (OutOfMemoryError e) {
                // Only this thread unparks the spare workers, so it must go on.
                Thread.onSpinWait();
            }
        }
    }

    /** The oldest threads that are not stuck do the work, so the same few enter every context. */
    private void chooseWorkers() {
        workers.removeIf(worker -> worker.getState() == Thread.State.TERMINATED);
        int free = 0;
        for (Worker worker : workers) {
            boolean wasWanted = worker.wanted;
            worker.wanted = free < cores || isShutdown();
            if (worker.wanted && !wasWanted) {
                LockSupport.unpark(worker);
            }
            free += worker.looksStuck() ? 0 : 1;
        }
        int needed = Math.min(getMaximumPoolSize(), workers.size() + cores - free);
        if (needed > getCorePoolSize()) {
            setCorePoolSize(needed);
        }
    }
}
