package dev.isobar.backtest;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/**
 * Runs jobs side by side, yet to an observer as if one after another: their effects happen in the jobs' order, one at a time, and
 * the failure that is thrown is the first in that order.
 */
final class OrderedJobs {
    /** A job that is ahead of its turn waits once this many effects are held back in all. */
    static final int MAX_HELD_EFFECTS = 4_096;

    @FunctionalInterface
    interface Job {
        void run(int index, Turn turn);
    }

    /** A job's place in the order. Each method throws {@link CancellationException} once an earlier job has failed. */
    final class Turn {
        private final int index;
        private final Deque<Runnable> held = new ArrayDeque<>();
        private boolean finished;

        private Turn(int index) {
            this.index = index;
        }

        /** Runs it now or later, and maybe on another thread, but after all the effects of earlier jobs. */
        void inOrder(Runnable effect) {
            if (isCurrent() || !hold(this, effect)) {
                effect.run();
            }
        }

        /** Whether the earlier jobs have finished, so that an effect would run at once. */
        boolean isCurrent() {
            boolean isCurrent = index == current;
            requireWanted();
            return isCurrent;
        }

        /** For a long job with no effects. */
        void requireWanted() {
            if (index > firstFailed) {
                throw new CancellationException();
            }
        }
    }

    private final int count;
    private final Job job;

    /** Those that have begun and are not yet done with, from the current one on. */
    private final Deque<Turn> turns = new ArrayDeque<>();

    private volatile int current;
    private volatile int firstFailed = Integer.MAX_VALUE;
    private @Nullable Throwable failure;
    private int begun;
    private int heldEffects;

    private OrderedJobs(int count, Job job) {
        this.count = count;
        this.job = job;
    }

    /** The caller's thread is one of the {@code threads}. No job is still running when this returns or throws. */
    static void run(int count, int threads, Job job) {
        OrderedJobs jobs = new OrderedJobs(count, job);
        try (ExecutorService others = Executors.newThreadPerTaskExecutor(
                Thread.ofPlatform().name("backtest-run-", 1).daemon().factory())) {
            for (int thread = 1; thread < Math.min(threads, count); thread++) {
                others.execute(jobs::work);
            }
            jobs.work();
        }
        jobs.throwFailure();
    }

    private void work() {
        for (Turn turn = begin(); turn != null; turn = begin()) {
            try {
                job.run(turn.index, turn);
            } catch (RuntimeException | Error e) {
                fail(turn, e);
            }
            finish(turn);
        }
    }

    private synchronized @Nullable Turn begin() {
        if (begun == count || failure != null) {
            return null;
        }
        turns.add(new Turn(begun++));
        return turns.getLast();
    }

    /** False if the job's turn came meanwhile. */
    private synchronized boolean hold(Turn turn, Runnable effect) {
        while (!turn.isCurrent()) {
            if (heldEffects < MAX_HELD_EFFECTS) {
                heldEffects++;
                return turn.held.add(effect);
            }
            try {
                wait();
            } catch (InterruptedException _) {
                Thread.currentThread().interrupt();
                throw new CancellationException();
            }
        }
        return false;
    }

    private synchronized void finish(Turn turn) {
        turn.finished = true;
        while (!turns.isEmpty() && turns.getFirst().finished && turns.getFirst().index < firstFailed) {
            int next = turns.removeFirst().index + 1;
            if (!turns.isEmpty()) {
                release(turns.getFirst());
            }
            // Only now, since a job that sees its turn runs its effects without the lock.
            current = next;
        }
        notifyAll();
    }

    private void release(Turn turn) {
        heldEffects -= turn.held.size();
        try {
            turn.held.forEach(Runnable::run);
        } catch (RuntimeException | Error e) {
            // It came before whatever the job itself did afterwards, so the job is cancelled too.
            failure = e;
            firstFailed = turn.index - 1;
        }
    }

    private synchronized void fail(Turn turn, Throwable cause) {
        if (turn.index < firstFailed) {
            failure = cause;
            firstFailed = turn.index;
            notifyAll();
        }
    }

    private synchronized void throwFailure() {
        if (failure instanceof Error error) {
            throw error;
        } else if (failure instanceof RuntimeException exception) {
            throw exception;
        }
    }
}
