package dev.isobar.actors.store;

import dev.isobar.core.Micros;
import dev.isobar.core.market.Instruments;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jdbi.v3.core.statement.PreparedBatch;
import org.jspecify.annotations.Nullable;

/** Adds sessions up, each currency by itself. Every method blocks. */
final class SessionTotals {
    private record Group(String status, @Nullable String currency, long sessions, BigDecimal pnl) {}

    private static final int PAGE = 200;

    private final Database database;

    SessionTotals(Database database) {
        this.database = database;
    }

    List<SessionStore.Total> byStatus(String user, String schedule) {
        List<Group> groups = groups(user, schedule);
        if (groups.stream().anyMatch(group -> group.currency() == null)) {
            fillInCurrencies();
            groups = groups(user, schedule);
        }
        return groups.stream().collect(Collectors.groupingBy(Group::status)).values().stream()
                .map(SessionTotals::total)
                .toList();
    }

    private static SessionStore.Total total(List<Group> groups) {
        Map<String, BigDecimal> pnl = new TreeMap<>();
        // Only a session that a node of 0.1.0 made a moment ago still has no currency, and it has no profit yet.
        groups.forEach(group ->
                pnl.merge(Objects.requireNonNullElse(group.currency(), Instruments.USD), group.pnl(), BigDecimal::add));
        return new SessionStore.Total(
                groups.getFirst().status(),
                groups.stream().mapToLong(Group::sessions).sum(),
                pnl.getOrDefault(Instruments.USD, BigDecimal.ZERO)
                        .movePointRight(6)
                        .min(BigDecimal.valueOf(Long.MAX_VALUE))
                        .max(BigDecimal.valueOf(Long.MIN_VALUE))
                        .longValue(),
                pnl);
    }

    private List<Group> groups(String user, String schedule) {
        return database.read(handle -> handle.createQuery(SessionStore.SQL.get("totals"))
                .bind("user", user)
                .bind("schedule", schedule)
                .map((row, context) -> new Group(
                        row.getString("status"),
                        row.getString("currency"),
                        row.getLong("sessions"),
                        Micros.plain(BigDecimal.valueOf(row.getLong("pnl_units"))
                                .add(Micros.toDecimal(row.getLong("pnl_micros"))))))
                .list());
    }

    private void fillInCurrencies() {
        List<Map.Entry<String, String>> page = withoutCurrency("");
        while (!page.isEmpty()) {
            List<Map.Entry<String, String>> found = page;
            database.write(handle -> {
                PreparedBatch batch = handle.prepareBatch(SessionStore.SQL.get("set-currency"));
                found.forEach(session -> batch.bind("id", session.getKey())
                        .bind("currency", session.getValue())
                        .add());
                return batch.execute();
            });
            page = withoutCurrency(found.getLast().getKey());
        }
    }

    private List<Map.Entry<String, String>> withoutCurrency(String after) {
        return database.read(handle -> handle.createQuery(SessionStore.SQL.get("list-without-currency"))
                .bind("after", after)
                .bind("limit", PAGE)
                .map((row, context) -> Map.entry(row.getString("id"), currency(row.getString("summary"))))
                .list());
    }

    static String currency(String summary) {
        return ShownJson.read(summary).path("currency").asText(Instruments.USD);
    }
}
