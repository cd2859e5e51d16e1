package dev.isobar.actors.store;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.core.BadInputException;
import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.PreparedBatch;
import org.jspecify.annotations.Nullable;

/** Sessions, their code, and who owns them. Every method blocks. */
public final class SessionStore {
    /** The owner of a session that no node has claimed. */
    public static final String NOBODY = "";

    public record NewSession(
            String id,
            String user,
            String requestSha256,
            long createdAtMs,
            String spec,
            BigDecimal cash,
            String summary,
            long stakeMicros,
            String scheduleId) {}

    /** What one user's active sessions may add up to. */
    public record Allowance(long sessions, long stakeMicros) {
        public static final Allowance UNLIMITED = new Allowance(Long.MAX_VALUE, Long.MAX_VALUE);
    }

    /** An empty text matches all. {@code search} is any part of the id. */
    public record Filter(String user, String status, String schedule, String search) {
        public static final Filter ALL = new Filter("", "", "", "");
    }

    /** {@code pnlMicros} is that of the sessions in US dollars. */
    public record Total(String status, long sessions, long pnlMicros, Map<String, BigDecimal> pnlByCurrency) {}

    /** A session as of its last commit. Its summary has been through {@link ShownJson}. {@code blockedReason} is why it cannot trade, if that commit does not say. */
    public record Row(
            String id,
            String user,
            String requestSha256,
            long step,
            String owner,
            boolean active,
            String status,
            String summary,
            @Nullable String blockedReason) {

        /** Whether it has a position or a working order. */
        public boolean holdsAnything() {
            return SessionStore.holdsAnything(summary);
        }
    }

    /** The right to run a session, until someone raises the epoch again. {@code state} is null before its first commit. */
    public record Claim(
            String spec,
            long epoch,
            long step,
            @Nullable String state,
            @Nullable String blockedReason) {}

    private record Unexamined(String id, long step, boolean needsNode) {}

    static final Statements SQL = new Statements("sessions.sql");

    /** A page of sessions ends once their summaries add up to this, however many were asked for. */
    static final int MAX_PAGE_BYTES = 16 << 20;

    private static final int EXAMINED_AT_ONCE = 100;

    /** The error with which 0.1.0 fails a session that a newer node has had. Its state is whole. */
    private static final Pattern TOO_NEW_FOR_FIRST_RELEASE =
            Pattern.compile("the stored session has format \\d+, and this release reads format 1");

    private final Database database;

    public SessionStore(Database database) {
        this.database = database;
    }

    public void putProgram(String sha256, String code) {
        database.write(handle -> handle.createUpdate(SQL.get("insert-program"))
                .bind("sha256", sha256)
                .bind("code", code)
                .execute());
    }

    public Optional<String> program(String sha256) {
        return database.read(handle -> handle.createQuery(SQL.get("find-program"))
                .bind("sha256", sha256)
                .mapTo(String.class)
                .findOne());
    }

    /** Returns false, and changes nothing, if the id is taken. */
    public boolean create(NewSession session) {
        return create(session, Allowance.UNLIMITED);
    }

    /** Throws {@link BadInputException} if the session would take its user past the allowance. */
    public boolean create(NewSession session, Allowance allowance) {
        deletions().purge(session.id());
        return database.write(handle -> {
            CapUsage.requireRoom(handle, session.user(), session.id(), session.stakeMicros(), allowance);
            int inserted = handle.createUpdate(SQL.get("insert-session"))
                    .bind("id", session.id())
                    .bind("user", session.user())
                    .bind("requestSha256", session.requestSha256())
                    .bind("createdAt", session.createdAtMs())
                    .bind("spec", session.spec())
                    .bind("stakeMicros", session.stakeMicros())
                    .bind("scheduleId", session.scheduleId())
                    .bind("currency", SessionTotals.currency(session.summary()))
                    .execute();
            if (inserted == 1) {
                handle.createUpdate(SQL.get("insert-state"))
                        .bind("id", session.id())
                        .bind("cash", session.cash())
                        .bind("summary", session.summary())
                        .execute();
            }
            return inserted == 1;
        });
    }

    /** Throws {@link BadInputException} if a failed session has no room to be revived. The commit that revives it checks again. */
    public void requireRoomToRevive(String id, Allowance allowance) {
        database.write(handle -> {
            CapUsage.requireRoom(handle, id, user -> allowance);
            return true;
        });
    }

    /** Release 0.1.0 made every failed session inactive. This makes those active again that hold something, or that it could not read, so that a node takes them up. */
    public void reactivateHolders() {
        for (List<Unexamined> page = unexamined("");
                !page.isEmpty();
                page = unexamined(page.getLast().id())) {
            List<Unexamined> found = page;
            database.write(handle -> found.stream()
                    .mapToInt(session -> handle.createUpdate(SQL.get(session.needsNode() ? "reactivate" : "mark-flat"))
                            .bind("id", session.id())
                            .bind("step", session.step())
                            .execute())
                    .sum());
        }
    }

    private List<Unexamined> unexamined(String after) {
        return database.read(handle -> handle.createQuery(SQL.get("list-unexamined"))
                .bind("after", after)
                .bind("limit", EXAMINED_AT_ONCE)
                .map((row, context) ->
                        new Unexamined(row.getString("id"), row.getLong("step"), needsNode(row.getString("summary"))))
                .list());
    }

    private static boolean needsNode(String summary) {
        return holdsAnything(summary)
                || TOO_NEW_FOR_FIRST_RELEASE
                        .matcher(ShownJson.read(summary).path("error").asText())
                        .matches();
    }

    /** Notes why a session cannot trade, unless it has had an owner later than {@code epoch}. A later commit clears it. */
    public void noteBlocked(String id, long epoch, String cause) {
        database.write(handle -> handle.createUpdate(SQL.get("note-blocked"))
                .bind("id", id)
                .bind("epoch", epoch)
                .bind("cause", Database.storable(cause))
                .execute());
    }

    /** By status. An empty {@code user} or {@code schedule} matches all. */
    public List<Total> totals(String user, String schedule) {
        return new SessionTotals(database).byStatus(user, schedule);
    }

    public SessionDeletions deletions() {
        return new SessionDeletions(database);
    }

    public Optional<Row> find(String id) {
        return database.read(handle -> find(handle, id));
    }

    static Optional<Row> find(Handle handle, String id) {
        return handle.createQuery(SQL.get("find"))
                .bind("id", id)
                .map((row, context) -> row(row, ShownJson.MAX_DEPTH))
                .findOne();
    }

    public Optional<String> spec(String id) {
        return database.read(handle -> handle.createQuery(SQL.get("find-spec"))
                .bind("id", id)
                .mapTo(String.class)
                .findOne());
    }

    /** In order of id. A page of large summaries has fewer than {@code limit}. */
    public Page<Row> list(Filter filter, String after, int limit) {
        List<Optional<Row>> found = database.read(handle -> handle.createQuery(SQL.get("list"))
                .bind("user", filter.user())
                .bind("status", filter.status())
                .bind("schedule", Database.storable(filter.schedule()))
                .bind("search", Database.storable(filter.search()))
                .bind("after", Database.storable(after))
                .bind("limit", limit + 1)
                .bind("maxBytes", MAX_PAGE_BYTES)
                .<Optional<Row>>map((row, context) -> row.getString("summary") == null
                        ? Optional.empty()
                        : Optional.of(row(row, ShownJson.MAX_DEPTH_IN_LIST)))
                .list());
        List<Row> rows = found.stream().flatMap(Optional::stream).limit(limit).toList();
        return new Page<>(rows, rows.size() < found.size() ? rows.getLast().id() : null);
    }

    /** How many active sessions each owner has. */
    public Map<String, Long> countByOwner() {
        return database.read(handle -> handle.createQuery(SQL.get("count-by-owner"))
                .map((row, context) -> Map.entry(row.getString("owner"), row.getLong("sessions")))
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
    }

    /** The ids of an owner's active sessions. */
    public Page<String> ownedBy(String owner, String after, int limit) {
        return Page.of(
                database.read(handle -> handle.createQuery(SQL.get("list-owned-by"))
                        .bind("owner", owner)
                        .bind("after", after)
                        .bind("limit", limit + 1)
                        .mapTo(String.class)
                        .list()),
                limit,
                id -> id);
    }

    /** Those of {@link #ownedBy} that trade with real money. */
    public List<String> liveOwnedBy(String owner, int limit) {
        return database.read(handle -> handle.createQuery(SQL.get("list-live-owned-by"))
                .bind("owner", owner)
                .bind("limit", limit)
                .mapTo(String.class)
                .list());
    }

    /** The specs of some running sessions that have an owner, picked at random. */
    public List<String> sampleOfRunning(int limit) {
        return database.read(handle -> handle.createQuery(SQL.get("sample-of-running"))
                .bind("limit", limit)
                .mapTo(String.class)
                .list());
    }

    /** Takes each session over by raising its epoch, and reads it. An unknown id gives an empty claim. */
    public List<Optional<Claim>> claim(List<String> ids, String owner) {
        return database.write(handle -> {
            PreparedBatch claims = handle.prepareBatch(SQL.get("claim"));
            ids.stream()
                    .sorted()
                    .forEach(id -> claims.bind("id", id).bind("owner", owner).add());
            claims.execute();
            return ids.stream()
                    .map(id -> handle.createQuery(SQL.get("load"))
                            .bind("id", id)
                            .map((row, context) -> new Claim(
                                    row.getString("spec"),
                                    row.getLong("epoch"),
                                    row.getLong("step"),
                                    row.getString("state"),
                                    row.getString("hindrance")))
                            .findOne()
                            .map(claim -> withEvents(handle, id, claim)))
                    .toList();
        });
    }

    private static Claim withEvents(Handle handle, String id, Claim claim) {
        return claim.state() == null
                ? claim
                : new Claim(
                        claim.spec(),
                        claim.epoch(),
                        claim.step(),
                        EventStore.withEvents(handle, id, claim.state()),
                        claim.blockedReason());
    }

    /** Marks a session as failed without touching its state, which this release could not read. It stays active if it holds anything. */
    public void markUnreadable(String id, long epoch, String summary) {
        database.write(handle -> handle.createUpdate(SQL.get("mark-unreadable"))
                .bind("id", id)
                .bind("epoch", epoch)
                .bind("active", holdsAnything(summary) ? 1 : 0)
                .bind("summary", summary)
                .execute());
    }

    static boolean holdsAnything(String summary) {
        JsonNode json = ShownJson.read(summary);
        return !json.path("positions").isEmpty() || !json.path("openOrders").isEmpty();
    }

    private static Row row(ResultSet row, int maxStateDepth) throws SQLException {
        return new Row(
                row.getString("id"),
                row.getString("user_name"),
                row.getString("request_sha256"),
                row.getLong("step"),
                row.getString("owner"),
                row.getInt("active") == 1,
                row.getString("status"),
                EventStore.withHoldings(
                        ShownJson.of(row.getString("summary"), maxStateDepth), row.getString("holdings")),
                row.getString("hindrance"));
    }
}
