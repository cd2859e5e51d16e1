package dev.isobar.actors.store;

import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;

/** One node's part in the lease on a PostgreSQL database. Every method blocks. */
public final class LeaseStore {
    /**
     * Who uses the database. Each owner has a number that changes for as long as it works.
     *
     * @param nowMs by the database's clock
     * @param holders the nodes that hold the lease
     * @param sessionOwners the nodes that own active sessions, which is the only trace that a node of 0.1.0 leaves
     */
    public record Usage(long nowMs, Map<String, Long> holders, Map<String, Long> sessionOwners) {}

    /** What a node that does not hold the lease may do. */
    public enum Verdict {
        WAIT,
        /** Its own cluster has the database. */
        SHARE,
        /** Nobody has it, or those who had are gone. */
        TAKE
    }

    private static final Statements SQL = new Statements("lease.sql");

    private final Database database;
    private final String owner;

    public LeaseStore(Database database, String owner) {
        this.database = database;
        this.owner = owner;
    }

    public Usage usage() {
        return database.read(LeaseStore::usage);
    }

    /** Calls {@code judge} while nobody else can change the lease, and returns whether this node now holds it. */
    public boolean acquire(Function<Usage, Verdict> judge) {
        return database.write(handle -> {
            handle.execute(SQL.get("lock"));
            Usage usage = usage(handle);
            Verdict verdict = judge.apply(usage);
            if (verdict == Verdict.TAKE) {
                handle.execute(SQL.get("remove-all"));
            }
            if (verdict != Verdict.WAIT) {
                handle.createUpdate(SQL.get("add"))
                        .bind("owner", owner)
                        .bind("now", usage.nowMs())
                        .execute();
            }
            return verdict != Verdict.WAIT;
        });
    }

    /** Returns whether this node still holds the lease. Only if it does are the {@code removed} nodes taken off its holders. */
    public boolean renew(Set<String> removed) {
        return database.write(handle -> {
            boolean held = update(handle, "renew", owner) == 1;
            if (held) {
                removed.forEach(other -> update(handle, "remove", other));
            }
            return held;
        });
    }

    /** When each holder last renewed the lease, in milliseconds by the database's clock. */
    public Map<String, Long> renewals() {
        return database.read(handle -> marks(handle, "holders"));
    }

    /** Says that this node wants its sessions moved. Returns false if it does not hold the lease. */
    public boolean markDraining() {
        return database.write(handle -> update(handle, "mark-draining", owner)) == 1;
    }

    /** The holders that want their sessions moved. */
    public Set<String> draining() {
        return database.read(handle ->
                handle.createQuery(SQL.get("draining")).mapTo(String.class).set());
    }

    public void release() {
        database.write(handle -> update(handle, "remove", owner));
    }

    /** Fails unless this node holds the lease, which then cannot change hands before the transaction ends. */
    void require(Handle transaction) {
        if (transaction
                .createQuery(SQL.get("pin"))
                .bind("owner", owner)
                .mapTo(String.class)
                .findOne()
                .isEmpty()) {
            throw new StoreUnavailableException("this node does not hold the database's lease", null);
        }
    }

    private static int update(Handle handle, String statement, String owner) {
        return handle.createUpdate(SQL.get(statement)).bind("owner", owner).execute();
    }

    private static Usage usage(Handle handle) {
        return new Usage(
                handle.createQuery(SQL.get("now")).mapTo(Long.class).one(),
                marks(handle, "holders"),
                marks(handle, "session-owners"));
    }

    private static Map<String, Long> marks(Handle handle, String statement) {
        return handle.createQuery(SQL.get(statement))
                .map((row, context) -> Map.entry(row.getString("owner"), row.getLong("mark")))
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }
}
