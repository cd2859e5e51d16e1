package dev.isobar.actors.store;

import java.sql.SQLException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The store did not answer, or refused. A write may or may not have happened. */
public final class StoreUnavailableException extends RuntimeException {
    /** The classes of SQLSTATE for data, integrity and limits. */
    private static final Set<String> DATA_STATES = Set.of("22", "23", "54");

    /** TOOBIG, CONSTRAINT and MISMATCH. SQLite has no SQLSTATE. */
    private static final Set<Integer> SQLITE_DATA_CODES = Set.of(18, 19, 20);

    private final String reason;

    public StoreUnavailableException(String reason, @Nullable Throwable cause) {
        super("the store is unavailable: " + reason, cause);
        this.reason = reason;
    }

    String reason() {
        return reason;
    }

    /** Whether the database objected to the data itself: a value, a constraint or a size. */
    boolean blamesData() {
        for (Throwable cause = getCause(); cause != null; cause = cause.getCause()) {
            if (cause instanceof SQLException refusal) {
                return refusal.getSQLState() == null
                        ? SQLITE_DATA_CODES.contains(refusal.getErrorCode())
                        : DATA_STATES.stream().anyMatch(refusal.getSQLState()::startsWith);
            }
        }
        return false;
    }
}
