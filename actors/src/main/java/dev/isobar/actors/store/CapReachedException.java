package dev.isobar.actors.store;

import dev.isobar.core.BadInputException;

/** A session does not fit under its user's caps. */
public final class CapReachedException extends BadInputException {
    CapReachedException(String reason) {
        super(reason);
    }
}
