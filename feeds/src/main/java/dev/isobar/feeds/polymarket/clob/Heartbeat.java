package dev.isobar.feeds.polymarket.clob;

import dev.isobar.feeds.FeedException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * Tells the venue that this node is alive. After 10 s without that, it cancels all the key's orders. So a beat that is slow
 * to be answered is followed by another, and is not abandoned either: its reply may hold the id that the next one needs.
 */
final class Heartbeat {
    /** The longest that one request may take. */
    static final Duration TIMEOUT = Duration.ofSeconds(5);

    private static final Duration RESEND_AFTER = Duration.ofMillis(1_500);
    private static final Duration CHECK_INTERVAL = Duration.ofMillis(50);
    private static final int MAX_UNDER_WAY = 4;

    private final UnaryOperator<String> send;
    private final Runnable accepted;
    private final Consumer<String> failed;
    private final long intervalNanos;
    private final long resendAfterNanos;
    private final RecurringTask task = new RecurringTask();
    private String id = "";
    private long dueNanos = System.nanoTime();
    private long acceptedAtNanos = System.nanoTime();
    private int underWay;
    private boolean failing;

    /** {@code send} blocks, takes the last id and returns the next. {@code failed} is told why. */
    Heartbeat(Duration interval, UnaryOperator<String> send, Runnable accepted, Consumer<String> failed) {
        this.send = send;
        this.accepted = accepted;
        this.failed = failed;
        this.intervalNanos = interval.toNanos();
        this.resendAfterNanos = Collections.min(List.of(interval, RESEND_AFTER)).toNanos();
    }

    void start() {
        task.start("heartbeat", CHECK_INTERVAL, this::beatIfDue);
    }

    void stop() {
        task.stop();
    }

    private synchronized void beatIfDue() {
        long now = System.nanoTime();
        if (now - dueNanos >= 0 && underWay < MAX_UNDER_WAY) {
            dueNanos = now + resendAfterNanos;
            underWay++;
            String lastId = id;
            Thread.startVirtualThread(() -> beat(lastId, now));
        }
    }

    private void beat(String lastId, long sentAtNanos) {
        String nextId;
        try {
            nextId = send.apply(lastId);
        } catch (RuntimeException e) {
            if (noteFailure(sentAtNanos)) {
                failed.accept(FeedException.messageOf(e));
            }
            return;
        }
        noteSuccess(nextId, sentAtNanos);
        accepted.run();
    }

    private synchronized void noteSuccess(String nextId, long sentAtNanos) {
        underWay--;
        id = nextId;
        failing = false;
        acceptedAtNanos = System.nanoTime();
        dueNanos = sentAtNanos + intervalNanos;
    }

    /** Returns false if another beat has been accepted since this one was sent, so that its failure does not matter. */
    private synchronized boolean noteFailure(long sentAtNanos) {
        underWay--;
        if (acceptedAtNanos - sentAtNanos > 0) {
            return false;
        }
        // Only the first failure is retried at once, so that a venue that refuses them all is not flooded.
        dueNanos = failing ? dueNanos : System.nanoTime();
        failing = true;
        return true;
    }
}
