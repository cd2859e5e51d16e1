package dev.isobar.feeds.polymarket.gamma;

import dev.isobar.core.BadInputException;

/** Gamma lists no event with the slug, or not yet. */
public final class UnknownEventException extends BadInputException {
    UnknownEventException(String message) {
        super(message);
    }
}
