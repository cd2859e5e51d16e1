package dev.isobar.actors.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Optional;
import org.jdbi.v3.core.statement.StatementContext;
import org.jspecify.annotations.Nullable;

/** Backtests asked for through the API. Once one has finished, failed or been cancelled, its status no longer changes. Every method blocks. */
public final class BacktestStore {
    public record Row(
            String id,
            String user,
            String owner,
            String status,
            double progress,
            String request,
            @Nullable String error,
            @Nullable String result) {}

    private static final Statements SQL = new Statements("backtests.sql");

    private final Database database;

    public BacktestStore(Database database) {
        this.database = database;
    }

    /** Also drops the user's oldest beyond {@code kept}. Ids must sort by age. */
    public void insert(String id, String user, String owner, String request, int kept) {
        database.write(handle -> handle.createUpdate(SQL.get("insert"))
                        .bind("id", id)
                        .bind("user", user)
                        .bind("owner", owner)
                        .bind("request", request)
                        .execute()
                + handle.createUpdate(SQL.get("trim"))
                        .bind("user", user)
                        .bind("kept", kept)
                        .execute());
    }

    /** Returns false if it has ended meanwhile. */
    public boolean advance(String id, double progress) {
        return database.write(handle -> handle.createUpdate(SQL.get("advance"))
                        .bind("id", id)
                        .bind("progress", progress)
                        .execute()
                == 1);
    }

    public void finish(String id, String result, String report) {
        end(id, "done", null, result, report);
    }

    public void fail(String id, String error) {
        end(id, "failed", error, null, null);
    }

    public void cancel(String id) {
        end(id, "cancelled", null, null, null);
    }

    private void end(
            String id, String status, @Nullable String error, @Nullable String result, @Nullable String report) {
        database.write(handle -> handle.createUpdate(SQL.get("end"))
                .bind("id", id)
                .bind("status", status)
                .bind("error", error == null ? null : Database.storable(error))
                .bind("result", result)
                .bind("report", report)
                .execute());
    }

    public Optional<Row> find(String id) {
        return database.read(handle -> handle.createQuery(SQL.get("find"))
                .bind("id", id)
                .map(BacktestStore::row)
                .findOne());
    }

    /** An empty {@code user} matches all. */
    public Page<Row> list(String user, String after, int limit) {
        return Page.of(
                database.read(handle -> handle.createQuery(SQL.get("list"))
                        .bind("user", user)
                        .bind("after", Database.storable(after))
                        .bind("limit", limit + 1)
                        .map(BacktestStore::row)
                        .list()),
                limit,
                Row::id);
    }

    public Optional<String> report(String id) {
        return database.read(handle -> handle.createQuery(SQL.get("report"))
                .bind("id", id)
                .mapTo(String.class)
                .findOne());
    }

    private static Row row(ResultSet row, StatementContext context) throws SQLException {
        String result = row.getString("result");
        return new Row(
                row.getString("id"),
                row.getString("user_name"),
                row.getString("owner"),
                row.getString("status"),
                row.getDouble("progress"),
                ShownJson.of(row.getString("request"), ShownJson.MAX_DEPTH_IN_LIST),
                row.getString("error"),
                result == null ? null : ShownJson.of(result, ShownJson.MAX_DEPTH_IN_LIST));
    }
}
