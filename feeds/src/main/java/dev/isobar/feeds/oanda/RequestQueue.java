package dev.isobar.feeds.oanda;

import dev.isobar.feeds.FeedException;
import dev.isobar.feeds.HttpReply;
import dev.isobar.feeds.HttpService;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Holds requests back until a connection is free. Left to itself, the pool would give each request of a burst a new
 * connection, and make it wait for that one's turn while others stood idle. Thread-safe.
 */
final class RequestQueue {
    private static final int MAX_WAITING = 1_024;

    /** How long requests wait for the connections that there are, before one more is opened. */
    private static final Duration WAIT_BEFORE_NEW_CONNECTION = Duration.ofMillis(200);

    private record Request(
            Supplier<CompletionStage<HttpReply>> send, CompletableFuture<HttpReply> reply, long queuedAtNanos) {}

    private final ConnectionPacer pacer;
    private final ConnectionPacer.Transport transport;
    private final Duration maxWait;
    private final Executor executor;
    private final Deque<Request> orders = new ArrayDeque<>();
    private final Deque<Request> reads = new ArrayDeque<>();
    private int underWay;
    private boolean reviewDue;

    RequestQueue(ConnectionPacer pacer, ConnectionPacer.Transport transport, Duration maxWait, Executor executor) {
        this.pacer = pacer;
        this.transport = transport;
        this.maxWait = maxWait;
        this.executor = executor;
    }

    /** Orders and cancels go ahead of waiting reads. */
    synchronized CompletionStage<HttpReply> add(boolean isOrder, Supplier<CompletionStage<HttpReply>> send) {
        Deque<Request> queue = isOrder ? orders : reads;
        if (queue.size() == MAX_WAITING) {
            return CompletableFuture.failedFuture(
                    FeedException.temporary(MAX_WAITING + " requests are waiting for OANDA already"));
        }
        Request request = new Request(send, new CompletableFuture<>(), System.nanoTime());
        queue.addLast(request);
        sendUpTo(Math.max(1, transport.connections()));
        return request.reply();
    }

    private void sendUpTo(int connections) {
        while (underWay < connections && !isEmpty()) {
            Request request = (orders.isEmpty() ? reads : orders).removeFirst();
            underWay++;
            // Outside this lock, since whoever hears of the reply may hold a lock of its own while it adds a request.
            CompletionStage<HttpReply> answer =
                    CompletableFuture.supplyAsync(request.send(), executor).thenCompose(sent -> sent);
            answer.whenCompleteAsync((reply, failure) -> ended(request, reply, failure), executor);
        }
        if (!isEmpty() && !reviewDue) {
            reviewDue = true;
            CompletableFuture.delayedExecutor(WAIT_BEFORE_NEW_CONNECTION.toMillis(), TimeUnit.MILLISECONDS, executor)
                    .execute(this::review);
        }
    }

    private void ended(Request request, HttpReply reply, @Nullable Throwable failure) {
        release();
        if (failure == null) {
            request.reply().complete(reply);
        } else {
            request.reply().completeExceptionally(failure);
        }
    }

    private synchronized void release() {
        underWay--;
        sendUpTo(Math.max(1, transport.connections()));
    }

    private synchronized void review() {
        reviewDue = false;
        dropOverdue(orders);
        dropOverdue(reads);
        sendUpTo(pacer.isFree() ? Math.min(underWay + 1, HttpService.MAX_CONNECTIONS) : transport.connections());
    }

    private void dropOverdue(Deque<Request> queue) {
        while (!queue.isEmpty() && System.nanoTime() - queue.getFirst().queuedAtNanos() > maxWait.toNanos()) {
            queue.removeFirst()
                    .reply()
                    .completeAsync(
                            () -> {
                                throw FeedException.temporary(
                                        "No connection to OANDA came free within " + maxWait.toMillis() + " ms");
                            },
                            executor);
        }
    }

    private boolean isEmpty() {
        return orders.isEmpty() && reads.isEmpty();
    }
}
