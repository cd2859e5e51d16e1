package dev.isobar.actors.store;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntConsumer;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.PreparedBatch;

/** Alerts that have yet to reach their targets, and which node sends to each. Every method blocks. */
public final class AlertStore {
    /** {@code attempts} have failed so far. */
    public record Pending(Entry.AlertRow alert, int attempts) {}

    /** One node's right to send to a target. */
    public record Sender(String owner, long expiresAtMs) {
        public static final Sender NOBODY = new Sender("", 0);
    }

    private static final Statements SQL = new Statements("alerts.sql");
    private static final int DEFAULT_MAX_WAITING = 1_000;

    private final Database database;
    private final int maxWaiting;
    private final IntConsumer dropped;

    /**
     * @param maxWaiting of each kind for one target, so that a flood of one kind takes no room from another
     * @param dropped is told how many alerts found no room, or grew too old
     */
    public AlertStore(Database database, int maxWaiting, IntConsumer dropped) {
        this.database = database;
        this.maxWaiting = maxWaiting;
        this.dropped = dropped;
    }

    public AlertStore(Database database) {
        this(database, DEFAULT_MAX_WAITING, count -> {});
    }

    public void add(List<Pending> alerts) {
        database.write(handle -> {
            insert(handle, alerts);
            return true;
        });
    }

    /** As part of the transaction that makes them true. */
    void add(Handle handle, List<Entry.AlertRow> alerts) {
        insert(handle, alerts.stream().map(alert -> new Pending(alert, 0)).toList());
    }

    private void insert(Handle handle, List<Pending> alerts) {
        if (alerts.isEmpty()) {
            return;
        }
        Map<List<String>, Integer> waiting = new HashMap<>();
        PreparedBatch batch = handle.prepareBatch(SQL.get("insert"));
        for (Pending pending : alerts) {
            Entry.AlertRow alert = pending.alert();
            List<String> queue = List.of(alert.target(), alert.kind());
            waiting.computeIfAbsent(queue, _ -> count(handle, alert));
            if (waiting.merge(queue, 1, Integer::sum) <= maxWaiting) {
                batch.bind("target", alert.target())
                        .bind("id", alert.id())
                        .bind("time", alert.timeMs())
                        .bind("kind", alert.kind())
                        .bind("subject", Database.storable(alert.subject()))
                        .bind("text", Database.storable(alert.text()))
                        .bind("data", alert.dataJson())
                        .bind("attempts", pending.attempts())
                        .add();
            }
        }
        int withoutRoom = alerts.size() - batch.size();
        batch.execute();
        handle.afterCommit(() -> dropped.accept(withoutRoom));
    }

    private static int count(Handle handle, Entry.AlertRow like) {
        return handle.createQuery(SQL.get("count"))
                .bind("target", like.target())
                .bind("kind", like.kind())
                .mapTo(Integer.class)
                .one();
    }

    /** In the order in which they are to be sent. */
    public List<Pending> next(String target, int limit) {
        return database.read(handle -> handle.createQuery(SQL.get("next"))
                .bind("target", target)
                .bind("limit", limit)
                .map((row, context) -> new Pending(
                        new Entry.AlertRow(
                                target,
                                row.getString("id"),
                                row.getLong("time"),
                                row.getString("kind"),
                                row.getString("subject"),
                                row.getString("text"),
                                row.getString("data")),
                        row.getInt("attempts")))
                .list());
    }

    public void countAttempt(String target, String id) {
        updateEach("count-attempt", target, List.of(id));
    }

    public void remove(String target, Collection<String> ids) {
        updateEach("delete", target, ids);
    }

    private void updateEach(String statement, String target, Collection<String> ids) {
        database.write(handle -> {
            PreparedBatch batch = handle.prepareBatch(SQL.get(statement));
            ids.forEach(id -> batch.bind("target", target).bind("id", id).add());
            return batch.execute();
        });
    }

    /** Also takes the alerts of a target that is no longer configured. */
    public void expire(long beforeMs) {
        dropped.accept(database.write(handle -> {
            handle.createUpdate(SQL.get("expire-senders"))
                    .bind("before", beforeMs)
                    .execute();
            return handle.createUpdate(SQL.get("expire"))
                    .bind("before", beforeMs)
                    .execute();
        }));
    }

    public Sender sender(String target) {
        Optional<Sender> found = database.read(handle -> handle.createQuery(SQL.get("find-sender"))
                .bind("target", target)
                .map((row, context) -> new Sender(row.getString("owner"), row.getLong("expires_at")))
                .findOne());
        return found.orElse(Sender.NOBODY);
    }

    /** Returns false, and changes nothing, if another node has replaced {@code old} first. */
    public boolean replaceSender(String target, Sender old, Sender next) {
        return database.write(handle -> handle.createUpdate(SQL.get("replace-sender"))
                        .bind("target", target)
                        .bind("owner", next.owner())
                        .bind("expiresAt", next.expiresAtMs())
                        .bind("oldOwner", old.owner())
                        .bind("oldExpiresAt", old.expiresAtMs())
                        .execute()
                == 1);
    }
}
