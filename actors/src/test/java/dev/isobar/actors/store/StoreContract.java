package dev.isobar.actors.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.isobar.actors.store.SessionDeletions.ScheduledId;
import dev.isobar.core.Micros;
import dev.isobar.core.market.Book;
import dev.isobar.core.market.Level;
import dev.isobar.core.session.Input;
import dev.isobar.core.strategy.Reply;
import dev.isobar.core.weather.ForecastError;
import dev.isobar.core.weather.ForecastModel;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What the store must do on every database. */
abstract class StoreContract {
    private static final BigDecimal AWKWARD = new BigDecimal("123456789012.000001");

    private Database database;
    private SessionStore sessions;
    private CommitWriter writer;
    private HistoryStore history;

    /** An empty database, and the same one each time within a test. */
    abstract Database open();

    /** How much the database has to read for some work: more than one for each row, but in proportion. */
    abstract long effort(Handle handle, Runnable work);

    @BeforeEach
    void connect() {
        database = open();
        sessions = new SessionStore(database);
        writer = new CommitWriter(database);
        history = new HistoryStore(database);
    }

    @AfterEach
    void disconnect() {
        database.close();
    }

    private static SessionStore.Total withoutProfit(String status, long count) {
        return new SessionStore.Total(status, count, 0, Map.of("USD", Micros.toDecimal(0)));
    }

    private void delete(String id) {
        sessions.deletions().delete(id, row -> true, SessionDeletions.ScheduledId.FREED, System.currentTimeMillis());
    }

    private long createAndClaim(String id, String owner) {
        sessions.create(new SessionStore.NewSession(id, "ann", "hash", 1, "spec", BigDecimal.TEN, "{}", 0, ""));
        return claim(id, owner).epoch();
    }

    private SessionStore.Claim claim(String id, String owner) {
        return sessions.claim(List.of(id), owner).getFirst().orElseThrow();
    }

    private static Commit commit(String id, long epoch, long step, Entry... entries) {
        return new Commit(
                id,
                epoch,
                step,
                "node",
                true,
                "running",
                AWKWARD,
                AWKWARD,
                3,
                "{}",
                "state " + step,
                null,
                List.of(entries));
    }

    private static Entry order(long number, String status) {
        return new Entry.OrderRow(number, "o" + number, "m", status, "{\"status\":\"" + status + "\"}");
    }

    private static Entry fill(long number) {
        return new Entry.FillRow(
                number, 5, "o1", "m", "buy", BigDecimal.ONE, BigDecimal.ONE, BigDecimal.ZERO, "{\"n\":" + number + "}");
    }

    private List<String> all(HistoryStore.Kind kind, String id) {
        return history.page(kind, id, 0, 20_000).items().stream()
                .map(item -> item.json().toString())
                .toList();
    }

    @Test
    void aCommitThatCanNeverBeStoredFailsAloneAndIsNoOutage() {
        List<Commit> commits = List.of(
                commit("a", createAndClaim("a", "node"), 1, order(1, "open")),
                commit("b", createAndClaim("b", "node"), 1, new Entry.OrderRow(1, "o1", "m", null, "{}")),
                commit("c", createAndClaim("c", "node"), 1, new Entry.StepsRow(null, null)),
                commit("d", createAndClaim("d", "node"), 1, order(1, "open")));
        CompletableFuture<Void> allQueued = new CompletableFuture<>();
        try (GroupWriter<Commit, Boolean> grouped = new GroupWriter<>("test", group -> {
            allQueued.join();
            return writer.write(group);
        })) {
            List<CompletionStage<Boolean>> results =
                    commits.stream().map(grouped::submit).toList();
            allQueued.complete(null);

            assertThat(results.stream()
                            .map(result -> result.handle(
                                            (stored, failure) -> failure == null ? (Object) stored : failure.getClass())
                                    .toCompletableFuture()
                                    .join()))
                    .containsExactly(true, WriteRefusedException.class, WriteRefusedException.class, true);
            assertThat(grouped.failure()).isNull();
        }
        assertThat(Stream.of("a", "b", "c", "d")
                        .map(id -> sessions.find(id).orElseThrow().step()))
                .containsExactly(1L, 0L, 0L, 1L);
    }

    @Test
    void aCommitSurvivesReopeningWithItsNumbersExact() {
        writer.write(List.of(commit(
                "a",
                createAndClaim("a", "node"),
                1,
                order(1, "filled"),
                fill(1),
                new Entry.CashRow(1, 5, "trade", "m", AWKWARD.negate(), AWKWARD),
                new Entry.EquityRow(5, AWKWARD, AWKWARD))));
        disconnect();
        connect();

        assertThat(claim("a", "other")).isEqualTo(new SessionStore.Claim("spec", 2, 1, "state 1", null));
        assertThat(all(HistoryStore.Kind.LEDGER, "a"))
                .singleElement()
                .asString()
                .contains("\"amount\":-123456789012.000001");
        assertThat(all(HistoryStore.Kind.EQUITY, "a"))
                .containsExactly("{\"time\":5,\"cash\":123456789012.000001,\"equity\":123456789012.000001}");
    }

    @Test
    void anOldOwnerWritesNothingAndItsNeighboursInTheGroupAreUnharmed() {
        long oldEpoch = createAndClaim("z", "old");
        claim("z", "new");

        assertThat(writer.write(List.of(
                        commit("z", oldEpoch, 1, order(1, "open")),
                        commit("b", createAndClaim("b", "old"), 1, order(1, "open")))))
                .containsExactly(false, true);
        assertThat(all(HistoryStore.Kind.ORDERS, "z")).isEmpty();
        assertThat(sessions.find("z").orElseThrow().owner()).isEqualTo("new");
        assertThat(all(HistoryStore.Kind.ORDERS, "b")).hasSize(1);
    }

    @Test
    void aRepeatedCommitDoublesNothingAndALateOneUndoesNothing() {
        long epoch = createAndClaim("a", "node");
        Commit first = commit("a", epoch, 1, order(1, "open"), fill(1));

        assertThat(Stream.of(first, first, commit("a", epoch, 2, order(1, "filled")), first)
                        .map(next -> writer.write(List.of(next)).getFirst()))
                .containsExactly(true, true, true, false);
        assertThat(all(HistoryStore.Kind.ORDERS, "a")).containsExactly("{\"status\":\"filled\"}");
        assertThat(all(HistoryStore.Kind.FILLS, "a")).hasSize(1);
    }

    @Test
    void aCommitThatFailsHalfWayLeavesNoTrace() {
        Commit broken =
                commit("a", createAndClaim("a", "node"), 1, order(1, "open"), new Entry.EquityRow(1, null, null));

        assertThatThrownBy(() -> writer.write(List.of(broken))).isInstanceOf(StoreUnavailableException.class);
        assertThat(claim("a", "node").state()).isNull();
        assertThat(all(HistoryStore.Kind.ORDERS, "a")).isEmpty();
    }

    @Test
    void anIdIsTakenOnceAndFreeAgainAfterDeleting() {
        writer.write(List.of(commit("a", createAndClaim("a", "node"), 1, fill(1))));
        SessionStore.NewSession again =
                new SessionStore.NewSession("a", "bob", "other", 2, "spec", BigDecimal.ONE, "{}", 0, "");
        assertThat(sessions.create(again)).isFalse();

        delete("a");
        assertThat(sessions.claim(List.of("a"), "node")).containsExactly(Optional.empty());
        assertThat(sessions.create(again)).isTrue();
        assertThat(all(HistoryStore.Kind.FILLS, "a")).isEmpty();
    }

    private void addHistory(String id, long epoch, int rows) {
        for (int first = 1; first <= rows; first += 100) {
            Stream<Entry> entries = LongStream.range(first, first + 100)
                    .boxed()
                    .flatMap(n -> Stream.of(
                            order(n, "filled"),
                            fill(n),
                            new Entry.LogRow(n, n, "info", "line"),
                            new Entry.EquityRow(n, AWKWARD, AWKWARD),
                            new Entry.CashRow(n, n, "trade", "m", AWKWARD, AWKWARD)));
            Entry steps = new Entry.StepsRow(List.of(new InputStore.Step(1, List.of())), null);
            writer.write(List.of(commit(
                    id,
                    epoch,
                    first / 100 + 1,
                    Stream.concat(entries, Stream.of(steps)).toArray(Entry[]::new))));
        }
    }

    private long count(String tableAndCondition) {
        return database.read(handle -> handle.createQuery("SELECT COUNT(*) FROM " + tableAndCondition)
                .mapTo(Long.class)
                .one());
    }

    private long historyRows(String id) {
        return Stream.of("orders", "fills", "ledger", "equity", "logs", "steps")
                .mapToLong(table -> count(table + " WHERE session_id = '" + id + "'"))
                .sum();
    }

    @Test
    void followingASessionCostsWhatHasChangedHoweverLongItsHistory() {
        int rows = 5_000;
        long epoch = createAndClaim("a", "node");
        addHistory("a", epoch, rows);
        writer.write(List.of(commit("a", epoch, 99, order(rows + 1, "open"), order(7, "cancelled"))));
        Map<String, Object> values = Map.of("id", "a", "step", 99L, "throughStep", 99L, "limit", 5_000);
        List<String> statements = Stream.concat(
                        Stream.of(SessionStore.SQL.get("find")),
                        Stream.of("head", "order-changes", "fills", "logs").map(HistoryStore.SQL::get))
                .toList();

        for (String preparation : List.of("SELECT 1", "ANALYZE")) {
            database.write(handle -> handle.execute(preparation));
            for (String statement : statements) {
                // Any order may have changed, so their numbers are read from the start.
                long after = statement.equals(HistoryStore.SQL.get("order-changes")) ? 0 : rows;
                long effort = database.write(handle -> {
                    Runnable query = () -> handle.createQuery(statement)
                            .bindMap(values)
                            .bind("after", after)
                            .mapToMap()
                            .list();
                    // PostgreSQL may change to a general plan once a statement has been used a few times.
                    return LongStream.range(0, 15)
                            .map(use -> effort(handle, query))
                            .max()
                            .orElseThrow();
                });
                assertThat(effort).as("%s after %s", statement, preparation).isLessThan(rows / 10);
            }
        }
        HistoryStore.OrderCursor cursor = history.orderChanges("a", HistoryStore.OrderCursor.after(98), 99, 1)
                .getFirst()
                .cursor();
        assertThat(cursor).isEqualTo(new HistoryStore.OrderCursor(99, 7));
        assertThat(history.orderChanges("a", cursor, 99, 9))
                .extracting(change -> change.cursor().number())
                .containsExactly(rows + 1L);
    }

    @Test
    void aDeletedSessionVanishesAtOnceAndItsHistoryGoesInSmallTransactions() {
        long epoch = createAndClaim("a", "node");
        addHistory("a", epoch, 600);
        addHistory("b", createAndClaim("b", "node"), 100);
        ForecastError error = new ForecastError(ForecastModel.deterministic("gfs"), LocalDate.EPOCH, 1, 1);
        writer.write(List.of(commit("a", epoch, 9, new Entry.ForecastErrorRow("EGLC", error))));
        long before = historyRows("a");
        SessionDeletions deletions = sessions.deletions();

        assertThat(deletions.begin("a", row -> false, ScheduledId.KEPT, 0)).isFalse();
        assertThat(deletions.begin("a", row -> true, ScheduledId.KEPT, 0)).isTrue();
        assertThat(sessions.find("a")).isEmpty();
        assertThat(deletions.purgeSome("a")).isTrue();
        assertThat(historyRows("a")).isEqualTo(before - SessionDeletions.ROWS_AT_ONCE);

        deletions.tidy(1);
        assertThat(historyRows("a") + count("sessions WHERE id = 'a'")).isZero();
        assertThat(historyRows("b")).isEqualTo(501);
        assertThat(history.forecastErrors("EGLC")).containsExactly(error);
    }

    @Test
    void aStationsDayIsStoredOnceAndReplacedOnlyWhenAsked() {
        ForecastErrorStore store = new ForecastErrorStore(database);
        ForecastModel gfs = ForecastModel.deterministic("gfs_seamless");
        ForecastError first = new ForecastError(gfs, LocalDate.EPOCH, 1.5, 10);
        ForecastError second = new ForecastError(gfs, LocalDate.EPOCH.plusDays(1), -1, 20);
        ForecastError other = new ForecastError(gfs, LocalDate.EPOCH, 3, 15);
        store.add(Map.of("EGLC", List.of(first), "EGLC/low", List.of(first)), ForecastErrorStore.OnConflict.KEEP);

        assertThat(store.add(
                        Map.of("EGLC", List.of(other, second), "EGLC/low", List.of(first)),
                        ForecastErrorStore.OnConflict.KEEP))
                .isEqualTo(new ForecastErrorStore.Outcome(
                        1, 1, List.of(new ForecastErrorStore.Conflict("EGLC", first, other))));
        assertThat(history.forecastErrors("EGLC")).containsExactly(second, first);

        store.add(Map.of("EGLC", List.of(other)), ForecastErrorStore.OnConflict.REPLACE);
        assertThat(store.all("EGLC")).containsExactly(other, second);
        assertThat(store.all("EGLC/low")).containsExactly(first);
    }

    @Test
    void neitherALateCommitNorALatePurgeReachesANewSessionOfTheSameId() {
        long oldEpoch = createAndClaim("a", "old");
        writer.write(List.of(commit("a", oldEpoch, 1, order(1, "open"), order(2, "open"))));
        Commit late = commit("a", oldEpoch, 2, order(3, "open"));
        sessions.deletions().begin("a", row -> true, ScheduledId.KEPT, 0);
        assertThat(writer.write(List.of(late))).containsExactly(false);

        assertThat(writer.write(List.of(commit("a", createAndClaim("a", "new"), 1, order(1, "filled")), late)))
                .containsExactly(true, false);
        sessions.deletions().purgeSome("a");
        sessions.deletions().tidy(SessionDeletions.REMEMBERED_FOR.toMillis() + 1);

        assertThat(all(HistoryStore.Kind.ORDERS, "a")).containsExactly("{\"status\":\"filled\"}");
        assertThat(count("deleted_sessions")).isZero();
    }

    @Test
    void aSchedulesDeletedSessionKeepsItsIdUntilItsEventIsLongPast() {
        SessionStore.NewSession daily =
                new SessionStore.NewSession("d~1", "ann", "hash", 1, "spec", BigDecimal.ONE, "{}", 0, "d");
        sessions.create(daily);
        delete("d~1");
        assertThat(sessions.create(daily)).as("after a start that failed").isTrue();

        sessions.deletions().delete("d~1", row -> true, ScheduledId.KEPT, 0);
        sessions.deletions().tidy(1);
        assertThat(sessions.create(daily)).isFalse();
        assertThat(sessions.totals("", "d")).isEmpty();

        sessions.deletions().tidy(SessionDeletions.REMEMBERED_FOR.toMillis() + 1);
        assertThat(count("sessions") + count("deleted_sessions")).isZero();
    }

    private void createWithSummary(String id, String summary) {
        sessions.create(new SessionStore.NewSession(id, "ann", "hash", 1, "spec", BigDecimal.TEN, summary, 10, ""));
    }

    @Test
    void eachCurrencyIsAddedUpByItselfWithoutOverflowAlsoForRowsOfTheFirstRelease() {
        String deep = "[".repeat(2_000) + "]".repeat(2_000);
        createWithSummary("old", "{\"currency\":\"JPY\",\"state\":" + deep + "}");
        database.write(handle -> handle.execute("UPDATE sessions SET currency = NULL"));
        createWithSummary("new", "{\"currency\":\"JPY\"}");
        createWithSummary("usd", "{\"currency\":\"USD\"}");
        database.write(handle -> handle.execute("UPDATE session_states SET pnl_micros = -9000000000000000001"));

        assertThat(sessions.totals("", ""))
                .containsExactly(new SessionStore.Total(
                        "starting",
                        3,
                        -9_000_000_000_000_000_001L,
                        Map.of(
                                "JPY", new BigDecimal("-18000000000000.000002"),
                                "USD", new BigDecimal("-9000000000000.000001"))));
    }

    @Test
    void aPageOfLargeSummariesEndsEarlyAndTheNextGoesOn() {
        String large = "{\"state\":\"" + "x".repeat(SessionStore.MAX_PAGE_BYTES / 2) + "\"}";
        List.of("a", "b", "c").forEach(id -> createWithSummary(id, large));

        assertThat(sessions.list(SessionStore.Filter.ALL, "", 100).map(SessionStore.Row::id))
                .isEqualTo(new Page<>(List.of("a", "b"), "b"));
        assertThat(sessions.list(SessionStore.Filter.ALL, "b", 100).map(SessionStore.Row::id))
                .isEqualTo(new Page<>(List.of("c"), null));
    }

    @Test
    void aBacktestsStateThatCannotBeShownIsLeftOut() {
        BacktestStore backtests = new BacktestStore(database);
        backtests.insert("b", "ann", "node", "{}", 9);
        database.write(handle -> handle.execute(
                "UPDATE backtests SET result = ?",
                "{\"pnl\":1.50,\"state\":" + "[".repeat(999) + "]".repeat(999) + "}"));

        assertThat(backtests.list("", "", 9).items().getFirst().result())
                .startsWith("{\"pnl\":1.50,\"state\":null,\"stateError\":");
    }

    private static Commit failed(String id, long epoch, String summary) {
        return new Commit(id, epoch, 1, "node", false, "failed", AWKWARD, AWKWARD, 0, summary, "", null, List.of());
    }

    @Test
    void revivalsAndStartsThatRaceCannotOverfillAUsersCap() {
        SessionStore.Allowance allowance = new SessionStore.Allowance(9, 30);
        List<Runnable> attempts = new ArrayList<>();
        for (int n = 0; n < 6; n++) {
            String id = "failed" + n;
            createWithSummary(id, "{}");
            long epoch = claim(id, "node").epoch();
            writer.write(List.of(failed(id, epoch, "{}")));
            CommitWriter ofItsNode = new CommitWriter(database, new AlertStore(database), user -> allowance);
            attempts.add(() -> ofItsNode.write(List.of(commit(id, epoch, 2, order(1, "open")))));
            attempts.add(() -> sessions.create(
                    new SessionStore.NewSession("new-" + id, "ann", "hash", 1, "spec", BigDecimal.TEN, "{}", 10, ""),
                    allowance));
        }

        List<Throwable> refusals = attempts.stream()
                .map(attempt ->
                        CompletableFuture.supplyAsync(() -> catchThrowable(attempt::run), Thread::startVirtualThread))
                .toList()
                .stream()
                .map(CompletableFuture::join)
                .filter(Objects::nonNull)
                .toList();

        assertThat(refusals).hasSize(9).hasOnlyElementsOfType(CapReachedException.class);
        assertThat(count("session_states WHERE active = 1")).isEqualTo(3);
        assertThat(count("orders")).isEqualTo(count("session_states WHERE status = 'running'"));
    }

    @Test
    void aFailedSessionThatWasLeftHoldingSomethingCountsAndBecomesActiveAgain() {
        writer.write(List.of(
                failed("long", createAndClaim("long", "old"), "{\"positions\":[{}],\"state\":{\"positions\":[]}}"),
                failed("flat", createAndClaim("flat", "old"), "{\"positions\":[],\"state\":{\"positions\":[{}]}}")));
        Runnable checkOneCounts = () -> {
            sessions.requireRoomToRevive("long", new SessionStore.Allowance(1, 0));
            assertThatThrownBy(() -> sessions.requireRoomToRevive("flat", new SessionStore.Allowance(1, 0)))
                    .hasMessageContaining("cap of 1");
        };
        checkOneCounts.run();

        sessions.reactivateHolders();

        checkOneCounts.run();
        assertThat(sessions.ownedBy(SessionStore.NOBODY, "", 9).items()).containsExactly("long");
    }

    @Test
    void aSessionThatAnOlderNodeCouldNotReadBecomesActiveAgain() {
        String tooNew = "{\"error\":\"the stored session has format 2, and this release reads format 1\"}";
        sessions.markUnreadable("unread", createAndClaim("unread", "old"), tooNew);
        sessions.markUnreadable(
                "damaged", createAndClaim("damaged", "old"), "{\"error\":\"the stored session is damaged\"}");

        sessions.reactivateHolders();

        assertThat(sessions.ownedBy(SessionStore.NOBODY, "", 9).items()).containsExactly("unread");
    }

    @Test
    void aBlockedSessionCountsAsRecoveringUntilACommitClearsTheReason() {
        long epoch = createAndClaim("a", "node");
        SessionStore.Filter recovering = new SessionStore.Filter("", "recovering", "", "");
        sessions.noteBlocked("a", epoch - 1, "from an old owner");
        assertThat(sessions.list(recovering, "", 9).items()).isEmpty();

        sessions.noteBlocked("a", epoch, "why\0");
        assertThat(sessions.list(recovering, "", 9).items())
                .extracting(SessionStore.Row::blockedReason)
                .containsExactly("why\uFFFD");
        assertThat(sessions.totals("", "")).containsExactly(withoutProfit("recovering", 1));

        writer.write(List.of(commit("a", epoch, 1, new Entry.BlockedReasonRow(null))));
        assertThat(sessions.list(recovering, "", 9).items()).isEmpty();
    }

    private static Entry alert(String id, String kind, long timeMs) {
        return new Entry.AlertRow("target", id, timeMs, kind, "a", "text \0", "{}");
    }

    @Test
    void alertsAreStoredWithTheirCommitOrNotAtAllAndAreBounded() {
        AtomicInteger dropped = new AtomicInteger();
        AlertStore alerts = new AlertStore(database, 2, dropped::addAndGet);
        CommitWriter alerting = new CommitWriter(database, alerts, user -> SessionStore.Allowance.UNLIMITED);
        Supplier<List<String>> waiting = () -> alerts.next("target", 9).stream()
                .map(pending -> pending.alert().id())
                .toList();
        long epoch = createAndClaim("a", "node");
        Commit broken = commit("a", epoch, 1, alert("broken", "fill", 1), new Entry.EquityRow(1, null, null));
        Commit first = commit("a", epoch, 1, alert("f1", "fill", 1));

        assertThatThrownBy(() -> alerting.write(List.of(broken))).isInstanceOf(StoreUnavailableException.class);
        alerting.write(List.of(commit("a", epoch - 1, 1, alert("fenced", "fill", 1))));
        alerting.write(List.of(first));
        alerting.write(List.of(first));
        alerting.write(List.of(
                commit("a", epoch, 2, alert("f2", "fill", 5), alert("f3", "fill", 5), alert("down", "failure", 5))));
        assertThat(waiting.get()).containsExactly("down", "f1", "f2");
        assertThat(dropped).hasValue(1);

        IntStream.range(0, 6).forEach(attempt -> alerts.countAttempt("target", "f1"));
        assertThat(waiting.get()).containsExactly("down", "f2", "f1");

        alerts.remove("target", List.of("down"));
        alerts.expire(2);
        assertThat(waiting.get()).containsExactly("f2");
    }

    @Test
    void ofTwoNodesThatWouldSendToATargetOneWins() {
        AlertStore alerts = new AlertStore(database);
        AlertStore.Sender one = new AlertStore.Sender("one", 5);
        AlertStore.Sender two = new AlertStore.Sender("two", 5);

        assertThat(alerts.replaceSender("target", alerts.sender("target"), one)).isTrue();
        assertThat(alerts.replaceSender("target", AlertStore.Sender.NOBODY, two))
                .isFalse();
        assertThat(alerts.replaceSender("target", one, two)).isTrue();
        assertThat(alerts.sender("target")).isEqualTo(two);
    }

    @Test
    void listsArePagedAndFiltered() {
        List.of("c", "a", "b").forEach(id -> createAndClaim(id, id.equals("b") ? "two" : "one"));

        assertThat(sessions.list(SessionStore.Filter.ALL, "", 2).map(SessionStore.Row::id))
                .isEqualTo(new Page<>(List.of("a", "b"), "b"));
        assertThat(sessions.list(new SessionStore.Filter("ann", "starting", "", "c"), "b", 2)
                        .map(SessionStore.Row::id))
                .isEqualTo(new Page<>(List.of("c"), null));
        assertThat(sessions.list(new SessionStore.Filter("bob", "", "", ""), "", 2)
                        .items())
                .isEmpty();
        assertThat(sessions.countByOwner()).isEqualTo(Map.of("one", 2L, "two", 1L));
        assertThat(sessions.ownedBy("one", "", 9).items()).containsExactly("a", "c");
    }

    @Test
    void liveSessionsAreFoundWithoutReadingThePaperOnes() {
        String live = "{\"mode\":\"LIVE\"}";
        List.of("live", "elsewhere")
                .forEach(id -> sessions.create(
                        new SessionStore.NewSession(id, "ann", "hash", 1, live, BigDecimal.TEN, "{}", 0, "")));
        claim("live", "one");
        createAndClaim("paper", "one");
        LongSupplier effort = () -> database.read(handle ->
                effort(handle, () -> assertThat(sessions.liveOwnedBy("one", 9)).containsExactly("live")));
        long amongFew = effort.getAsLong();

        database.write(handle -> IntStream.range(0, 300)
                .mapToLong(n -> createAndClaim("paper" + n, "one"))
                .sum());

        assertThat(effort.getAsLong()).isLessThan(amongFew + 100);
    }

    @Test
    void racingSessionsCannotOverfillAUsersCap() {
        SessionStore.Allowance allowance = new SessionStore.Allowance(9, 30);
        IntStream.range(0, 8)
                .mapToObj(n -> CompletableFuture.runAsync(
                        () -> sessions.create(
                                new SessionStore.NewSession(
                                        "s" + n, "ann", "hash", 1, "spec", BigDecimal.TEN, "{}", 10, "daily"),
                                allowance),
                        Thread::startVirtualThread))
                .toList()
                .forEach(attempt -> attempt.exceptionally(refused -> null).join());

        assertThat(sessions.totals("ann", "daily")).containsExactly(withoutProfit("starting", 3));
    }

    @Test
    void theKillSwitchSchedulesStrategiesAndAuditAreKept() {
        OperationsStore operations = new OperationsStore(database);
        operations.tripKillSwitch(new OperationsStore.Halt("ann", "first", 1), List.of());
        operations.tripKillSwitch(new OperationsStore.Halt("bob", "second", 2), List.of());
        operations.putStrategy("ann", "mine", "old");
        operations.putStrategy("ann", "mine", "new");
        operations.insertSchedule("daily", "ann", "spec");
        operations.noteScheduleError("daily", null);
        AuditStore audit = new AuditStore(database);
        audit.end(audit.begin(5, "ann", "t", "POST /x", ""), 201, "made");

        assertThat(operations.killSwitch()).contains(new OperationsStore.Halt("ann", "first", 1));
        assertThat(operations.strategies("ann")).isEqualTo(Map.of("mine", "new"));
        assertThat(operations.schedules("", "", 9).items())
                .containsExactly(new OperationsStore.ScheduleRow("daily", "ann", true, "spec", null));
        assertThat(audit.list(0, 9).items())
                .containsExactly(new AuditStore.Change(1, 5, "ann", "t", "POST /x", "made", 201));
    }

    @Test
    void anInputThatManySessionsSawIsKeptOnceUntilItExpires() {
        List<Input> seen = List.of(
                new Input.BookChanged(3, Book.of(7, List.of(new Level(400_000, 5)), List.of(), 9)),
                new Input.Replied(new Reply.Refused(1, "no")),
                new Input.Halt(true));
        List<InputStore.Step> steps = List.of(new InputStore.Step(1_000, seen), new InputStore.Step(1_005, List.of()));
        for (String id : List.of("a", "b")) {
            writer.write(List.of(commit(id, createAndClaim(id, "node"), 1, new Entry.StepsRow(steps, null))));
        }
        Supplier<Integer> chunks = () -> database.read(handle -> handle.createQuery("SELECT COUNT(*) FROM tape")
                .mapTo(Integer.class)
                .one());

        assertThat(new InputStore(database).after("b", 0))
                .containsExactly(new InputStore.CommittedSteps(1, steps, null));
        assertThat(chunks.get()).isOne();

        new InputStore(database).expire(3_600_000);
        assertThat(new InputStore(database).after("b", 0)).isEmpty();
        assertThat(chunks.get()).isZero();
    }

    @Test
    void anyTextCanBeLoggedAndOnlyTheNewestLinesAreKept() {
        Entry[] lines = LongStream.rangeClosed(1, CommitWriter.LOG_LINES_KEPT + 500)
                .mapToObj(n -> new Entry.LogRow(n, n, "info", "'; DROP TABLE logs; -- \0 °"))
                .toArray(Entry[]::new);
        writer.write(List.of(commit("a", createAndClaim("a", "node"), 1, lines)));

        assertThat(all(HistoryStore.Kind.LOGS, "a"))
                .hasSize(CommitWriter.LOG_LINES_KEPT)
                .first()
                .isEqualTo("{\"time\":501,\"level\":\"info\",\"message\":\"'; DROP TABLE logs; -- \uFFFD °\"}");
    }

    @Test
    void aSessionKeepsItsNewestSignalIdsUntilItIsDeleted() {
        SignalIdStore ids = new SignalIdStore(database);
        List<String> asked = List.of("first", "second", "é'", "never");
        long epoch = createAndClaim("a", "node");
        Commit sentTwice = commit("a", epoch, 1, new Entry.SignalIdRow("first"), new Entry.SignalIdRow("second"));
        writer.write(List.of(sentTwice));
        writer.write(List.of(sentTwice));
        assertThat(ids.taken("a", asked)).containsOnly("first", "second");
        assertThat(ids.taken("b", asked)).isEmpty();

        database.write(handle -> handle.execute("INSERT INTO signal_ids VALUES ('a', ?, 'full')", SignalIdStore.KEPT));
        writer.write(List.of(commit("a", epoch, 2, new Entry.SignalIdRow("é'"))));
        assertThat(ids.taken("a", asked)).containsOnly("second", "é'");

        delete("a");
        assertThat(ids.taken("a", asked)).isEmpty();
    }

    @Test
    void aRevokedTokenIsListedButNoLongerValid() {
        TokenStore tokens = new TokenStore(database);
        TokenStore.Token token = new TokenStore.Token("t", "ann", "trader", true, 1, null);
        tokens.insert(token, "hash");
        assertThat(tokens.findValid("hash")).contains(token);

        tokens.revoke("t", 7);
        assertThat(tokens.findValid("hash")).isEmpty();
        assertThat(tokens.list("", 9).items())
                .extracting(TokenStore.Token::revokedAtMs)
                .containsExactly(7L);
    }
}
