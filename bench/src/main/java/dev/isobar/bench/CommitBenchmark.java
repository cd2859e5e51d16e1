package dev.isobar.bench;

import dev.isobar.actors.Folders;
import dev.isobar.actors.metrics.Metrics;
import dev.isobar.actors.store.Commit;
import dev.isobar.actors.store.CommitWriter;
import dev.isobar.actors.store.Database;
import dev.isobar.actors.store.Entry;
import dev.isobar.actors.store.SessionStore;
import dev.isobar.actors.store.Store;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Durable commits of an order and its fill on SQLite, from a thousand sessions that each wait for their last. */
final class CommitBenchmark {
    private static final int SESSIONS = 1_000;
    private static final int WARM_UP_ROUNDS = 3;
    private static final int ROUNDS = WARM_UP_ROUNDS + 5;
    private static final int GROUPED_STEPS = 15;
    private static final int SINGLE_STEPS = 3;

    /** About the size of a real session's state and summary. */
    private static final String STATE = "x".repeat(1_500);

    private CommitBenchmark() {}

    static void report() {
        Path folder = Folders.temporary("isobar-bench");
        try (Store store = new Store(Database.open("", folder), "bench", new Metrics())) {
            List<String> ids =
                    IntStream.range(0, SESSIONS).mapToObj(n -> "s" + n).toList();
            ids.forEach(id -> store.sessions()
                    .create(new SessionStore.NewSession(id, "bench", "", 0, "", BigDecimal.ONE, "", 0, "")));
            store.sessions().claim(ids, "bench");
            CommitWriter single = new CommitWriter(store.database());
            Function<Commit, CompletionStage<Boolean>> alone = commit -> CompletableFuture.completedStage(
                    single.write(List.of(commit)).getFirst());

            // In turns, since a disk's speed drifts and the tables grow.
            double[] grouped = new double[ROUNDS];
            double[] oneEach = new double[ROUNDS];
            for (int round = 0; round < ROUNDS; round++) {
                int firstStep = 1 + round * (GROUPED_STEPS + SINGLE_STEPS);
                grouped[round] = rate(ids, firstStep, GROUPED_STEPS, store::commit);
                oneEach[round] = rate(ids, firstStep + GROUPED_STEPS, SINGLE_STEPS, alone);
            }
            Tools.compare(
                    "commits a second, grouped", warmMedian(grouped), "one transaction each", warmMedian(oneEach));
        } finally {
            Folders.delete(folder);
        }
    }

    private static double warmMedian(double[] rates) {
        double[] warm = DoubleStream.of(rates).skip(WARM_UP_ROUNDS).sorted().toArray();
        return warm[warm.length / 2];
    }

    private static double rate(
            List<String> ids, int firstStep, int steps, Function<Commit, CompletionStage<Boolean>> write) {
        return ids.size()
                * steps
                / Tools.seconds(() -> ids.stream()
                        .map(id -> {
                            CompletionStage<Boolean> chain = CompletableFuture.completedStage(true);
                            for (int step = firstStep; step < firstStep + steps; step++) {
                                int number = step;
                                chain = chain.thenCompose(stored -> stored
                                        ? write.apply(commit(id, number))
                                        : CompletableFuture.failedStage(
                                                new IllegalStateException("A commit was refused")));
                            }
                            return chain.toCompletableFuture();
                        })
                        .toList()
                        .forEach(CompletableFuture::join));
    }

    private static Commit commit(String id, int step) {
        String body = STATE.substring(0, 250);
        return new Commit(
                id,
                1,
                step,
                "bench",
                true,
                "running",
                BigDecimal.TEN,
                BigDecimal.TEN,
                0,
                STATE.substring(0, 900),
                STATE,
                null,
                List.of(
                        new Entry.OrderRow(step, "o" + step, "m", "filled", body),
                        new Entry.FillRow(
                                step,
                                step,
                                "o" + step,
                                "m",
                                "buy",
                                BigDecimal.TEN,
                                BigDecimal.TEN,
                                BigDecimal.ZERO,
                                body),
                        new Entry.CashRow(step, step, "trade", "m", BigDecimal.ONE, BigDecimal.TEN)));
    }
}
