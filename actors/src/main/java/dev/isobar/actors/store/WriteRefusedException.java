package dev.isobar.actors.store;

/** One write can never succeed, though the store works. Nothing of it was stored, and repeating it is no use. */
public final class WriteRefusedException extends RuntimeException {
    WriteRefusedException(RuntimeException cause) {
        super(
                "the write was refused: "
                        + (cause instanceof StoreUnavailableException store ? store.reason() : cause.getMessage()),
                cause);
    }
}
