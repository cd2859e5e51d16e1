package dev.isobar.feeds.gateway;

import java.util.concurrent.atomic.AtomicReference;

/** Lets one order leave, once, and only before its deadline. Afterwards it tells whether the order can have left. */
public final class SendPermit {
    private enum State {
        UNUSED,
        USED,
        REVOKED
    }

    private final Fence fence;
    private final long issuedAtNanos;
    private final AtomicReference<State> state = new AtomicReference<>(State.UNUSED);

    SendPermit(Fence fence, long issuedAtNanos) {
        this.fence = fence;
        this.issuedAtNanos = issuedAtNanos;
    }

    public boolean hasExpired() {
        return !fence.allowsSending(issuedAtNanos);
    }

    /** Ask as late as can be: when the connection is ready for the order's bytes. */
    public boolean use() {
        return !hasExpired() && state.compareAndSet(State.UNUSED, State.USED);
    }

    /** Returns true if the order has not left, and now never will. */
    public boolean revoke() {
        return state.compareAndExchange(State.UNUSED, State.REVOKED) != State.USED;
    }
}
