package dev.isobar.feeds.gateway;

import java.util.concurrent.atomic.AtomicReference;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpEntities;
import org.apache.pekko.http.javadsl.model.RequestEntity;
import org.apache.pekko.stream.javadsl.Source;
import org.apache.pekko.util.ByteString;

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

    /** A body that is written only if the permit allows it then, however long the request waited for a connection. */
    public RequestEntity guard(String json) {
        ByteString body = ByteString.fromString(json);
        return HttpEntities.create(
                ContentTypes.APPLICATION_JSON, body.size(), Source.single(body).map(bytes -> {
                    if (!use()) {
                        throw new IllegalStateException("the order's deadline has passed");
                    }
                    return bytes;
                }));
    }

    /** Returns true if the order has not left, and now never will. */
    public boolean revoke() {
        return state.compareAndExchange(State.UNUSED, State.REVOKED) != State.USED;
    }
}
