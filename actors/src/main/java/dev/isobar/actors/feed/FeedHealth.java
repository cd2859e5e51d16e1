package dev.isobar.actors.feed;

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
    private final AtomicLong errors = new AtomicLong();
    private volatile Status status = Status.WAITING;
    private volatile long updatedAtMs;
    private volatile @Nullable String lastError;

    FeedHealth(String kind) {
        this.kind = kind;
    }

    void update(Status newStatus, long nowMs) {
        status = newStatus;
        if (newStatus == Status.LIVE) {
            updatedAtMs = nowMs;
        }
    }

    void countError(String message) {
        lastError = message;
        errors.incrementAndGet();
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
