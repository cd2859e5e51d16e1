package dev.isobar.bench;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.isobar.actors.Folders;
import dev.isobar.actors.settings.Settings;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** A backtest of a file of five million synthetic ticks as a whole process, against a plain Node script on the same file. */
final class FxBenchmark {
    private static final int TICKS = 5_000_000;
    private static final int RUNS = 3;

    /** What one process did, and how long it took. */
    private record Run(double seconds, long ticks, long orders) {}

    private FxBenchmark() {}

    static void report() throws IOException {
        Path folder = Folders.temporary("isobar-bench");
        try {
            Path prices = syntheticTicks(folder);
            Run node = node(prices);
            double firstSeconds = backtest(prices, node).seconds();
            Tools.compare("seconds for 5 million ticks, the first time", firstSeconds, "Node", node.seconds());
            await().atMost(Duration.ofMinutes(5)).until(() -> hasCache(folder));
            double seconds = Double.MAX_VALUE;
            double nodeSeconds = Double.MAX_VALUE;
            for (int run = 0; run < RUNS; run++) {
                nodeSeconds = Math.min(nodeSeconds, node(prices).seconds());
                seconds = Math.min(seconds, backtest(prices, node).seconds());
            }
            Tools.compare("seconds with the start-up cache", seconds, "Node", nodeSeconds);
        } finally {
            Folders.delete(folder);
        }
    }

    /** A random walk, with two ticks a second. */
    private static Path syntheticTicks(Path folder) throws IOException {
        Path file = folder.resolve("synthetic-EURUSD.csv");
        SplittableRandom random = new SplittableRandom(1);
        Instant time = Instant.parse("2024-01-02T00:00:00Z");
        long bidPoints = 110_000;
        try (Writer csv = Files.newBufferedWriter(file)) {
            csv.write("time,bid,ask\n");
            for (int tick = 0; tick < TICKS; tick++) {
                time = time.plusMillis(random.nextInt(1, 1_000));
                bidPoints += random.nextInt(-2, 3);
                csv.write(time + "," + BigDecimal.valueOf(bidPoints, 5) + ","
                        + BigDecimal.valueOf(bidPoints + random.nextInt(8, 13), 5) + "\n");
            }
        }
        return file;
    }

    private static Run node(Path prices) {
        long startNanos = System.nanoTime();
        String[] counts = Tools.output(
                        "node", Tools.RESOURCES.resolve("baselines/node-fx.mjs").toString(), prices.toString())
                .split(" ", -1);
        return new Run((System.nanoTime() - startNanos) / 1e9, Long.parseLong(counts[0]), Long.parseLong(counts[1]));
    }

    /** Without latency every cross makes an order, as it does in the script. */
    private static Run backtest(Path prices, Run node) throws IOException {
        ProcessBuilder command = Tools.isobar(
                Settings.home().resolve("isobar").toString(),
                prices.resolveSibling("cache"),
                "backtest",
                Tools.RESOURCES.resolve("strategies/ema-cross.mjs").toString(),
                prices.toString(),
                "--preset=ideal",
                "--cash=100000",
                "--json");
        long startNanos = System.nanoTime();
        String json = Tools.output(command);
        double seconds = (System.nanoTime() - startNanos) / 1e9;
        JsonNode result = new ObjectMapper().readTree(json);
        Run run = new Run(
                seconds, result.path("ticks").asLong(), result.path("fills").asLong());
        if (run.ticks() != TICKS || run.ticks() != node.ticks() || run.orders() != node.orders()) {
            throw new IllegalStateException("The two did not do the same work: " + run + ", and in Node " + node);
        }
        return run;
    }

    private static boolean hasCache(Path folder) throws IOException {
        try (Stream<Path> caches = Files.list(folder.resolve("cache/isobar"))) {
            return caches.anyMatch(
                    cache -> cache.toString().endsWith("-prices") && Files.exists(cache.resolve("cache.aot")));
        }
    }
}
