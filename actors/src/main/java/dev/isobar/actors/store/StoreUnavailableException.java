package dev.isobar.actors.store;

import org.jspecify.annotations.Nullable;

/** The store did not answer, or refused. A write may or may not have happened. */
public final class StoreUnavailableException extends RuntimeException {
    public StoreUnavailableException(String reason, @Nullable Throwable cause) {
        super("the store is unavailable: " + reason, cause);
    }
}
