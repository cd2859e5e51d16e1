package dev.isobar.bench;

import dev.isobar.api.harness.ApiClient;
import dev.isobar.api.harness.Metronomes;
import dev.isobar.cli.harness.LocalCluster;
import dev.isobar.cli.harness.NodeProcess;
import dev.isobar.simulator.Venue;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Three nodes with the launcher's JVM options, on PostgreSQL, and sessions that each place an order a second. */
final class LoadedCluster implements AutoCloseable {
    private static final Duration QUOTE_INTERVAL = Duration.ofSeconds(1);
    private static final Duration SETTLE = Duration.ofSeconds(15);

    final LocalCluster processes;

    private final int sessions;

    LoadedCluster(int sessions, List<String> extraOptions) {
        this.sessions = sessions;
        this.processes = new LocalCluster(Stream.concat(Tools.launcherOptions().stream(), extraOptions.stream())
                .toList());
        try {
            processes.makeWhole();
            Venue venue = processes.venues.list("london");
            IntStream.range(0, sessions)
                    .forEach(n -> processes
                            .nodes
                            .get(n % processes.nodes.size())
                            .api()
                            .start("s" + n, "metronome", venue.slug()));
            processes.venues.keepQuoting(venue, QUOTE_INTERVAL);
            Tools.pause(SETTLE);
            Metronomes.awaitAllTrading(api());
        } catch (RuntimeException | AssertionError e) {
            processes.close();
            throw e;
        }
    }

    ApiClient api() {
        return processes.nodes.stream()
                .filter(NodeProcess::isAlive)
                .findFirst()
                .orElseThrow()
                .api();
    }

    /** For each session, when it placed its orders. It fails if one was doubled or lost: they are numbered from 1. */
    List<long[]> orderTimesMs() {
        ApiClient api = api();
        return IntStream.range(0, sessions)
                .mapToObj(n -> api.all("sessions/s" + n + "/orders"))
                .map(orders -> {
                    if (IntStream.range(0, orders.size())
                            .anyMatch(i -> orders.get(i).get("reason").asInt() != i + 1)) {
                        throw new IllegalStateException("An order was doubled or lost: " + orders);
                    }
                    return orders.stream()
                            .mapToLong(order -> order.get("createdAt").asLong())
                            .toArray();
                })
                .toList();
    }

    /** How often a node has found another unreachable, whether or not that led to a failover. */
    long suspicions() {
        return processes.nodes.stream()
                .flatMap(node -> node.log().lines())
                .filter(line -> line.contains("Marking node as UNREACHABLE"))
                .count();
    }

    @Override
    public void close() {
        processes.close();
    }
}
