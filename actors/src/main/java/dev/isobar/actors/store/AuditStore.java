package dev.isobar.actors.store;

import org.jspecify.annotations.Nullable;

/** Who changed what. A change is entered before it is tried, so none can happen unrecorded. Every method blocks. */
public final class AuditStore {
    /** {@code status} is the HTTP status of the outcome, or null if that never became known. */
    public record Change(
            long number,
            long timeMs,
            String user,
            String tokenId,
            String action,
            String subject,
            @Nullable Integer status) {}

    private static final Statements SQL = new Statements("operations.sql");

    private final Database database;

    public AuditStore(Database database) {
        this.database = database;
    }

    public long begin(long timeMs, String user, String tokenId, String action, String subject) {
        return database.write(handle -> handle.createQuery(SQL.get("begin-audit"))
                .bind("time", timeMs)
                .bind("user", user)
                .bind("tokenId", tokenId)
                .bind("action", action)
                .bind("subject", Database.storable(subject))
                .mapTo(Long.class)
                .one());
    }

    public void end(long number, int status, String subject) {
        database.write(handle -> handle.createUpdate(SQL.get("end-audit"))
                .bind("number", number)
                .bind("status", status)
                .bind("subject", Database.storable(subject))
                .execute());
    }

    public Page<Change> list(long after, int limit) {
        return Page.of(
                database.read(handle -> handle.createQuery(SQL.get("list-audit"))
                        .bind("after", after)
                        .bind("limit", limit + 1)
                        .map((row, context) -> new Change(
                                row.getLong("number"),
                                row.getLong("time"),
                                row.getString("user_name"),
                                row.getString("token_id"),
                                row.getString("action"),
                                row.getString("subject"),
                                row.getObject("status") == null ? null : row.getInt("status")))
                        .list()),
                limit,
                change -> Long.toString(change.number()));
    }
}
