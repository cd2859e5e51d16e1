package dev.isobar.actors.metrics;

import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** How one feed is doing. Its actor writes it, and anyone may read it. */
public final class FeedHealth {
    public enum Status {
        WAITING,
        LIVE,
        /** A book is stale, or the last poll failed. */
        STALE
    }

    private final String kind;
    private final String subject;
    private final Metrics metrics;
    private volatile long sinceMs;
    private final AtomicLong errors = new AtomicLong();
    private volatile Status status = Status.WAITING;
    private volatile long updatedAtMs;
    private volatile @Nullable String lastError;

    public FeedHealth(String kind, String subject, long nowMs, Metrics metrics) {
        this.kind = kind;
        this.subject = subject;
        this.sinceMs = nowMs;
        this.metrics = metrics;
    }

    public String subject() {
        return subject;
    }

    /** When it took its present status. */
    public long sinceMs() {
        return sinceMs;
    }

    public void update(Status newStatus, long nowMs) {
        if (newStatus != status) {
            sinceMs = nowMs;
        }
        status = newStatus;
        if (newStatus == Status.LIVE) {
            updatedAtMs = nowMs;
        }
    }

    public void countError(String message) {
        lastError = message;
        errors.incrementAndGet();
        metrics.feedError(kind);
    }

    public String kind() {
        return kind;
    }

    public Status status() {
        return status;
    }

    /** When it was last known to be good; zero if never. */
    public long updatedAtMs() {
        return updatedAtMs;
    }

    /** Garbled frames and failed polls. */
    public long errors() {
        return errors.get();
    }

    public @Nullable String lastError() {
        return lastError;
    }
}
