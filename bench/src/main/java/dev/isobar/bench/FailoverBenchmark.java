package dev.isobar.bench;

import dev.isobar.api.harness.ApiClient;
import dev.isobar.api.harness.Metronomes;
import dev.isobar.cli.harness.LocalCluster;
import dev.isobar.cli.harness.NodeProcess;
import dev.isobar.simulator.Venue;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Three nodes and 300 sessions that each place an order a second. It times, from the orders' own timestamps, how long
 * sessions stand still when the oldest node is killed and when every node is restarted in turn.
 */
final class FailoverBenchmark {
    private static final int SESSIONS = 300;
    private static final Duration QUOTE_INTERVAL = Duration.ofSeconds(1);
    private static final int WARM_UP_ROUNDS = 10;
    private static final List<String> PEKKO_DEFAULTS = List.of(
            "-Dpekko.cluster.failure-detector.acceptable-heartbeat-pause=3s",
            "-Dpekko.cluster.split-brain-resolver.stable-after=20s",
            "-Dpekko.cluster.down-removal-margin=20s");

    private FailoverBenchmark() {}

    static void report() {
        double tunedSeconds;
        try (LocalCluster cluster = loaded(List.of())) {
            long steadyFromMs = System.currentTimeMillis();
            warmUp(cluster);
            double steadyGap = longestGapSeconds(cluster, steadyFromMs);
            System.out.printf(
                    "nodes downed under load         %d%n",
                    cluster.nodes.stream().filter(node -> !node.isAlive()).count());
            tunedSeconds = killOldest(cluster);
            System.out.printf(Locale.ROOT, "SIGKILL until all trade again   %.1f s%n", tunedSeconds);

            cluster.makeWhole();
            warmUp(cluster);
            long rollingFromMs = System.currentTimeMillis();
            for (NodeProcess node : cluster.nodes) {
                node.signal("TERM").awaitExit();
                cluster.makeWhole();
                warmUp(cluster);
            }
            System.out.printf(
                    Locale.ROOT,
                    "longest gap between two orders  %.1f s in a rolling restart, %.1f s undisturbed%n",
                    longestGapSeconds(cluster, rollingFromMs),
                    steadyGap);
        }
        try (LocalCluster cluster = loaded(PEKKO_DEFAULTS)) {
            double defaultSeconds = killOldest(cluster);
            System.out.printf(
                    Locale.ROOT,
                    "the same with Pekko's timings   %.1f s, so Isobar's take %.2f of that%n",
                    defaultSeconds,
                    tunedSeconds / defaultSeconds);
        }
    }

    private static LocalCluster loaded(List<String> options) {
        LocalCluster cluster = new LocalCluster(
                Stream.concat(NodeProcess.SMALL_JVM.stream(), options.stream()).toList());
        try {
            cluster.makeWhole();
            Venue venue = cluster.venues.list("london");
            IntStream.range(0, SESSIONS)
                    .forEach(n -> cluster.nodes
                            .get(n % cluster.nodes.size())
                            .api()
                            .start("s" + n, "metronome", venue.slug()));
            cluster.venues.keepQuoting(venue, QUOTE_INTERVAL);
            warmUp(cluster);
            return cluster;
        } catch (RuntimeException | AssertionError e) {
            cluster.close();
            throw e;
        }
    }

    private static void warmUp(LocalCluster cluster) {
        IntStream.range(0, WARM_UP_ROUNDS)
                .forEach(round ->
                        Metronomes.awaitAllTrading(cluster.nodes.getFirst().api()));
    }

    private static double killOldest(LocalCluster cluster) {
        NodeProcess oldest = cluster.oldest();
        ApiClient witness = cluster.otherThan(oldest).api();
        long killedAtMs = System.currentTimeMillis();
        oldest.signal("KILL").awaitExit();
        long deadAtMs = System.currentTimeMillis();
        Metronomes.awaitAllTrading(witness);
        return (orderTimes(witness, deadAtMs).mapToLong(times -> times[0]).max().orElseThrow() - killedAtMs) / 1000.0;
    }

    private static double longestGapSeconds(LocalCluster cluster, long fromMs) {
        return orderTimes(cluster.nodes.getFirst().api(), fromMs)
                        .flatMapToLong(
                                times -> IntStream.range(1, times.length).mapToLong(i -> times[i] - times[i - 1]))
                        .max()
                        .orElseThrow()
                / 1000.0;
    }

    /** For each session, when it placed its orders from {@code fromMs} until this call. */
    private static Stream<long[]> orderTimes(ApiClient api, long fromMs) {
        long untilMs = System.currentTimeMillis();
        return IntStream.range(0, SESSIONS)
                .mapToObj(n -> api.all("sessions/s" + n + "/orders").stream()
                        .mapToLong(order -> order.get("createdAt").asLong())
                        .filter(timeMs -> timeMs > fromMs && timeMs <= untilMs)
                        .toArray());
    }
}
