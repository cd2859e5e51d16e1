package dev.isobar.actors.store;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that a session did since its last commit, to be stored together or not at all.
 *
 * @param step counts the session's commits
 * @param owner the node that runs it, or {@link SessionStore#NOBODY} to hand it over
 * @param active false once it never needs to run again
 * @param newSpec set when a reload has changed it
 */
public record Commit(
        String sessionId,
        long epoch,
        long step,
        String owner,
        boolean active,
        String status,
        BigDecimal cash,
        BigDecimal equity,
        long pnlMicros,
        String summary,
        String state,
        @Nullable String newSpec,
        List<Entry> entries) {
    public Commit plus(List<? extends Entry> more) {
        if (more.isEmpty()) {
            return this;
        }
        List<Entry> all = Stream.<Entry>concat(entries.stream(), more.stream()).toList();
        return new Commit(
                sessionId, epoch, step, owner, active, status, cash, equity, pnlMicros, summary, state, newSpec, all);
    }
}
