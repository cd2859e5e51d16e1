package dev.isobar.bench;

import dev.isobar.api.harness.Metronomes;
import dev.isobar.cli.harness.NodeProcess;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Times, from their orders' own timestamps, how long the sessions of a {@link LoadedCluster} stand still. */
final class FailoverBenchmark {
    static final List<Integer> SESSIONS = List.of(30, 300);

    private static final Duration UNDISTURBED = Duration.ofSeconds(15);

    /** After the last restart, for the sessions that move to that node. */
    private static final Duration AFTERMATH = Duration.ofSeconds(25);

    private static final List<String> FIRST_RELEASE_SETTINGS = List.of(
            "-Disobar.cluster.compiler-nice=0",
            "-Disobar.cluster.down-crashed-nodes=false",
            "-Dpekko.cluster.failure-detector.heartbeat-interval=1s",
            "-Dpekko.cluster.failure-detector.acceptable-heartbeat-pause=5s",
            "-Dpekko.cluster.split-brain-resolver.stable-after=5s",
            "-Dpekko.cluster.down-removal-margin=1s");

    /** One node's restart. */
    private record Restart(long signalledAtMs, long exitedAtMs, long readyAtMs) {}

    private FailoverBenchmark() {}

    static void reportKill(int sessions) {
        Tools.compare(
                "seconds from SIGKILL until all " + sessions + " trade",
                killOldest(sessions, List.of()),
                "0.1.0's settings",
                killOldest(sessions, FIRST_RELEASE_SETTINGS));
    }

    /** The oldest node also places the shards, so its loss takes the longest to make good. */
    private static double killOldest(int sessions, List<String> options) {
        try (LoadedCluster cluster = new LoadedCluster(sessions, options)) {
            long suspicions = cluster.suspicions();
            NodeProcess oldest = cluster.processes.oldest();
            long killedAtMs = System.currentTimeMillis();
            oldest.signal("KILL").awaitExit();
            long deadAtMs = System.currentTimeMillis();
            Metronomes.awaitAllTrading(cluster.api());
            List<long[]> orderTimes = cluster.orderTimesMs();
            long lastBackAtMs = orderTimes.stream()
                    .mapToLong(times -> LongStream.of(times)
                            .filter(timeMs -> timeMs > deadAtMs)
                            .findFirst()
                            .orElseThrow())
                    .max()
                    .orElseThrow();
            double seconds = (lastBackAtMs - killedAtMs) / 1000.0;
            System.out.printf(
                    Locale.ROOT,
                    "all traded after %.1f s. Before the kill: longest gap %.1f s, false suspicions of a node %d%n",
                    seconds,
                    longestGapSeconds(orderTimes, killedAtMs - 10_000, killedAtMs),
                    suspicions);
            return seconds;
        }
    }

    /** Each node gets SIGTERM as soon as the one before is ready again, which leaves a new JVM the least time. */
    static void reportRollingRestart(int sessions) {
        try (LoadedCluster cluster = new LoadedCluster(sessions, List.of())) {
            long undisturbedFromMs = System.currentTimeMillis();
            Tools.pause(UNDISTURBED);
            List<Restart> restarts = cluster.processes.nodes.stream()
                    .map(node -> restart(cluster, node))
                    .toList();
            Tools.pause(AFTERMATH);
            Metronomes.awaitAllTrading(cluster.api());
            long untilMs = System.currentTimeMillis();

            List<long[]> times = cluster.orderTimesMs();
            for (Restart restart : restarts) {
                System.out.printf(
                        Locale.ROOT,
                        "a node left in %.1f s (longest gap %.1f s), and was ready %.1f s later (%.1f s)%n",
                        (restart.exitedAtMs() - restart.signalledAtMs()) / 1000.0,
                        longestGapSeconds(times, restart.signalledAtMs(), restart.exitedAtMs()),
                        (restart.readyAtMs() - restart.exitedAtMs()) / 1000.0,
                        longestGapSeconds(times, restart.exitedAtMs(), restart.readyAtMs()));
            }
            System.out.printf("false suspicions of a node: %d%n", cluster.suspicions());
            long fromMs = restarts.getFirst().signalledAtMs();
            Tools.compare(
                    "longest gap in seconds, " + sessions + " sessions",
                    longestGapSeconds(times, fromMs, untilMs),
                    "undisturbed",
                    longestGapSeconds(times, undisturbedFromMs, fromMs));
        }
    }

    private static Restart restart(LoadedCluster cluster, NodeProcess node) {
        long signalledAtMs = System.currentTimeMillis();
        node.signal("TERM").awaitExit();
        long exitedAtMs = System.currentTimeMillis();
        cluster.processes.makeWhole();
        return new Restart(signalledAtMs, exitedAtMs, System.currentTimeMillis());
    }

    /** Of the gaps that end in the period. */
    private static double longestGapSeconds(List<long[]> orderTimesMs, long fromMs, long untilMs) {
        return orderTimesMs.stream()
                        .flatMapToLong(times -> IntStream.range(1, times.length)
                                .filter(i -> times[i] > fromMs && times[i] <= untilMs)
                                .mapToLong(i -> times[i] - times[i - 1]))
                        .max()
                        .orElseThrow()
                / 1000.0;
    }
}
