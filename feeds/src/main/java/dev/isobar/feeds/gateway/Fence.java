package dev.isobar.feeds.gateway;

import java.time.Duration;

/**
 * Keeps a session's old node from sending an order that the new node has given up as lost. It compares no clocks across machines.
 *
 * <p>The old owner may send an order only within {@code sendDeadline} of a moment before its commit. That commit
 * succeeded, so it came before the takeover. Once the new owner has waited as long, nothing more can leave; after
 * {@code settleTime} more, what did leave is in the venue's log. All times are {@link System#nanoTime}.
 */
public record Fence(Duration sendDeadline, Duration settleTime) {
    public boolean allowsSending(long issuedAtNanos) {
        return System.nanoTime() - issuedAtNanos <= sendDeadline.toNanos();
    }

    /** For an order found in the store at a takeover: from when a log without it shows that it never arrived. */
    public long certainAfterTakeover() {
        return certainAfterSending() + sendDeadline.toNanos();
    }

    /** The same, for an order that this process has sent and given up waiting for. */
    public long certainAfterSending() {
        return System.nanoTime() + settleTime.toNanos();
    }

    public SendPermit permit(long issuedAtNanos) {
        return new SendPermit(this, issuedAtNanos);
    }
}
