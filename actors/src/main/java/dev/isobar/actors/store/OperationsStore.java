package dev.isobar.actors.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.StatementContext;
import org.jdbi.v3.core.statement.Update;
import org.jspecify.annotations.Nullable;

/** What operators set up around sessions: the kill switch, schedules, and saved strategies. Every method blocks. */
public final class OperationsStore {
    public record Halt(String user, String reason, long sinceMs) {}

    /** {@code error} is why it last could not start a session. */
    public record ScheduleRow(
            String id,
            String user,
            boolean active,
            String spec,
            @Nullable String error) {}

    private static final Statements SQL = new Statements("operations.sql");

    private final Database database;
    private final AlertStore alerts;

    public OperationsStore(Database database) {
        this(database, new AlertStore(database));
    }

    OperationsStore(Database database, AlertStore alerts) {
        this.database = database;
        this.alerts = alerts;
    }

    /** Empty while the switch is off. */
    public Optional<Halt> killSwitch() {
        return database.read(handle -> handle.createQuery(SQL.get("find-kill-switch"))
                .map((row, context) ->
                        new Halt(row.getString("user_name"), row.getString("reason"), row.getLong("since")))
                .findOne());
    }

    /** Returns false, and keeps the first reason, if it was on already. Otherwise the alerts are stored with the change. */
    public boolean tripKillSwitch(Halt halt, List<Entry.AlertRow> raised) {
        return change(
                handle -> handle.createUpdate(SQL.get("trip-kill-switch"))
                        .bind("user", halt.user())
                        .bind("reason", Database.storable(halt.reason()))
                        .bind("since", halt.sinceMs()),
                raised);
    }

    /** Returns whether it was on. */
    public boolean clearKillSwitch(List<Entry.AlertRow> raised) {
        return change(handle -> handle.createUpdate(SQL.get("clear-kill-switch")), raised);
    }

    private boolean change(Function<Handle, Update> update, List<Entry.AlertRow> raised) {
        return database.write(handle -> {
            boolean changed = update.apply(handle).execute() == 1;
            alerts.add(handle, changed ? raised : List.of());
            return changed;
        });
    }

    /** Returns false, and changes nothing, if the id is taken. */
    public boolean insertSchedule(String id, String user, String spec) {
        return database.write(handle -> handle.createUpdate(SQL.get("insert-schedule"))
                        .bind("id", id)
                        .bind("user", user)
                        .bind("spec", spec)
                        .execute()
                == 1);
    }

    public Optional<ScheduleRow> schedule(String id) {
        return database.read(handle -> handle.createQuery(SQL.get("find-schedule"))
                .bind("id", id)
                .map(OperationsStore::schedule)
                .findOne());
    }

    /** The active ones. An empty {@code user} matches all. */
    public Page<ScheduleRow> schedules(String user, String after, int limit) {
        return Page.of(
                database.read(handle -> handle.createQuery(SQL.get("list-schedules"))
                        .bind("user", user)
                        .bind("after", Database.storable(after))
                        .bind("limit", limit + 1)
                        .map(OperationsStore::schedule)
                        .list()),
                limit,
                ScheduleRow::id);
    }

    public void endSchedule(String id) {
        database.write(handle ->
                handle.createUpdate(SQL.get("end-schedule")).bind("id", id).execute());
    }

    public void noteScheduleError(String id, @Nullable String error) {
        database.write(handle -> handle.createUpdate(SQL.get("note-schedule-error"))
                .bind("id", id)
                .bind("error", error == null ? null : Database.storable(error))
                .execute());
    }

    public void putStrategy(String user, String id, String source) {
        database.write(handle -> handle.createUpdate(SQL.get("put-strategy"))
                .bind("user", user)
                .bind("id", id)
                .bind("source", source)
                .execute());
    }

    /** A user's sources, by id. */
    public Map<String, String> strategies(String user) {
        return database.read(handle -> handle.createQuery(SQL.get("list-strategies"))
                .bind("user", user)
                .map((row, context) -> Map.entry(row.getString("id"), row.getString("source")))
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
    }

    /** Returns whether there was one. */
    public boolean deleteStrategy(String user, String id) {
        return database.write(handle -> handle.createUpdate(SQL.get("delete-strategy"))
                        .bind("user", user)
                        .bind("id", id)
                        .execute()
                == 1);
    }

    private static ScheduleRow schedule(ResultSet row, StatementContext context) throws SQLException {
        return new ScheduleRow(
                row.getString("id"),
                row.getString("user_name"),
                row.getInt("active") == 1,
                row.getString("spec"),
                row.getString("error"));
    }
}
