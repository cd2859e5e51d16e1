package dev.isobar.actors.store;

import dev.isobar.core.Micros;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jdbi.v3.core.Handle;

/** Holds a user's sessions to their allowance. A session counts while it is active or holds anything. */
final class CapUsage {
    private record Used(boolean counts, long sessions, long stakeMicros) {}

    private CapUsage() {}

    /**
     * Throws {@link CapReachedException} unless the session fits beside the user's others. No other session of theirs
     * is admitted, on any node, until the transaction ends.
     */
    static void requireRoom(Handle handle, String user, String id, long stakeMicros, SessionStore.Allowance allowance) {
        if (allowance.equals(SessionStore.Allowance.UNLIMITED)) {
            return;
        }
        handle.createUpdate(SessionStore.SQL.get("lock-user"))
                .bind("user", user)
                .execute();
        List<Used> used = handle.createQuery(SessionStore.SQL.get("usage"))
                .bind("user", user)
                .bind("id", id)
                .map((row, context) -> new Used(
                        row.getString("unexamined") == null || SessionStore.holdsAnything(row.getString("unexamined")),
                        row.getLong("sessions"),
                        row.getLong("stake_micros")))
                .filter(Used::counts)
                .list();
        if (used.stream().mapToLong(Used::sessions).sum() >= allowance.sessions()) {
            throw new CapReachedException(user + " has reached the cap of " + allowance.sessions()
                    + " active sessions. Stop one first; one that has ended counts until it holds nothing");
        }
        long roomMicros = allowance.stakeMicros()
                - used.stream().mapToLong(Used::stakeMicros).sum();
        if (stakeMicros > roomMicros) {
            throw new CapReachedException("The session could put " + Micros.toDecimal(stakeMicros)
                    + " at stake, and " + Micros.toDecimal(Math.max(0, roomMicros)) + " is left of " + user
                    + "'s cap on exposure. Stop another, or start one with a lower limits.maxExposureUsd");
        }
    }

    /** The same for a session that exists. */
    static void requireRoom(Handle handle, String id, Function<String, SessionStore.Allowance> allowances) {
        handle.createQuery(SessionStore.SQL.get("find-stake"))
                .bind("id", id)
                .map((row, context) -> Map.entry(row.getString("user_name"), row.getLong("stake_micros")))
                .findOne()
                .ifPresent(stake ->
                        requireRoom(handle, stake.getKey(), id, stake.getValue(), allowances.apply(stake.getKey())));
    }
}
