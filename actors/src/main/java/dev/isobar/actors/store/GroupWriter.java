package dev.isobar.actors.store;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs writes on a thread of its own. Whatever queues up during one transaction shares the next, so a busy node pays
 * for one flush to disk where it would have paid for hundreds, and a quiet one waits for nobody.
 */
public final class GroupWriter<I, O> implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(GroupWriter.class);
    private static final int MAX_GROUP = 1_000;

    /** A session has one write under way at most, so this is also the most sessions on a node. */
    private static final int MAX_QUEUED = 100_000;

    private record Job<I, O>(I input, CompletableFuture<O> result) {}

    private final BlockingQueue<Job<I, O>> queue = new LinkedBlockingQueue<>(MAX_QUEUED);
    private final Function<List<I>, List<O>> transaction;
    private final Thread thread;
    private volatile @Nullable String failure;
    private volatile boolean closed;

    /** {@code transaction} gives one result for each input, in order. */
    public GroupWriter(String name, Function<List<I>, List<O>> transaction) {
        this.transaction = transaction;
        this.thread = Thread.ofPlatform().name(name).daemon().start(this::run);
    }

    public CompletionStage<O> submit(I input) {
        Job<I, O> job = new Job<>(input, new CompletableFuture<>());
        if (closed || !queue.offer(job)) {
            job.result()
                    .completeExceptionally(new StoreUnavailableException(
                            closed ? "it is closed" : "too many writes are waiting", null));
        }
        return job.result();
    }

    /** Why the last transaction failed, or null if it did not. */
    public @Nullable String failure() {
        return failure;
    }

    private void run() {
        List<Job<I, O>> group = new ArrayList<>();
        try {
            while (!closed) {
                group.add(queue.take());
                queue.drainTo(group, MAX_GROUP - 1);
                write(group);
                group.clear();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        queue.forEach(job -> job.result().completeExceptionally(new StoreUnavailableException("it is closed", null)));
    }

    private void write(List<Job<I, O>> group) {
        try {
            List<O> results = transaction.apply(group.stream().map(Job::input).toList());
            if (failure != null) {
                failure = null;
                LOG.info("The store takes writes again");
            }
            for (int i = 0; i < group.size(); i++) {
                group.get(i).result().complete(results.get(i));
            }
        } catch (StoreUnavailableException outage) {
            if (outage.blamesData()) {
                isolate(group, outage);
            } else {
                fail(group, outage);
            }
        } catch (RuntimeException e) {
            isolate(group, e);
        } catch (Error e) {
            // Even running out of memory must not end this thread: every session would wait for it for ever.
            fail(group, e);
        }
    }

    /** A write that can never succeed must fail alone, so the group is halved until it stands by itself. */
    private void isolate(List<Job<I, O>> group, RuntimeException cause) {
        if (group.size() == 1) {
            group.getFirst().result().completeExceptionally(new WriteRefusedException(cause));
        } else {
            write(group.subList(0, group.size() / 2));
            write(group.subList(group.size() / 2, group.size()));
        }
    }

    private void fail(List<Job<I, O>> group, Throwable e) {
        if (failure == null) {
            LOG.error("Sessions stop trading until their writes succeed: {}", e.getMessage());
        }
        failure = String.valueOf(e.getMessage());
        group.forEach(job -> job.result().completeExceptionally(e));
    }

    @Override
    public void close() {
        closed = true;
        thread.interrupt();
    }
}
