package dev.isobar.bench;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.actors.store.Database;
import dev.isobar.actors.store.InputStore;
import dev.isobar.simulator.Service;
import dev.isobar.simulator.Simulator;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Twenty minutes of crashing strategies and failing feeds. It fails if anything but the retained history grows. */
final class Soak {
    private static final int MINUTES = 20;
    private static final int SESSIONS = 100;
    private static final int EVENTS = 5;

    /** Inputs are kept for one minute here, and their tape for four more, so growth should have ended by this minute. */
    private static final int STEADY_FROM = 8;

    private static final double TOLERANCE = 1.25;

    private record Sample(
            double heapMib,
            double threads,
            double mailboxed,
            double inputRows,
            double databaseMib,
            double orders,
            double restarts) {}

    private Soak() {}

    static void report() {
        try (LoadedNode node = new LoadedNode(
                        EVENTS,
                        List.of("-Disobar.sessions.input-retention=1m"),
                        Map.of("ISOBAR_MARKET_POLL", "2s", "ISOBAR_WEATHER_POLL", "5s"));
                Database database = Database.open("", node.process.dataDir())) {
            node.events.forEach(event -> node.venues.keepQuoting(event, Duration.ofMillis(200)));
            node.growTo(SESSIONS, "flaky");
            System.out.println("minute  heap MiB  threads  in mailboxes  input rows  database MiB  orders  restarts");
            List<Sample> samples = new ArrayList<>();
            for (int minute = 1; minute <= MINUTES; minute++) {
                disturbForAMinute(node.venues.simulator());
                Sample now = sample(node, database);
                samples.add(now);
                System.out.printf(
                        Locale.ROOT,
                        "%6d %9.1f %8.0f %13.0f %11.0f %13.1f %7.0f %9.0f%n",
                        minute,
                        now.heapMib(),
                        now.threads(),
                        now.mailboxed(),
                        now.inputRows(),
                        now.databaseMib(),
                        now.orders(),
                        now.restarts());
            }
            judge(
                    samples.get(STEADY_FROM - 1),
                    samples.getLast(),
                    node.process.api().get("overview").expect(200));
        }
    }

    private static void disturbForAMinute(Simulator simulator) {
        List<Runnable> faults = List.of(
                simulator::drop,
                simulator::garble,
                simulator::freeze,
                simulator::thaw,
                () -> simulator.fail(Service.GAMMA, 10, 500),
                () -> simulator.fail(Service.ENSEMBLE, 5, 503));
        for (Runnable fault : faults) {
            fault.run();
            Tools.pause(Duration.ofMinutes(1).dividedBy(faults.size()));
        }
    }

    private static Sample sample(LoadedNode node, Database database) {
        List<String> objects = node.liveObjects();
        double mailboxed = objects.stream()
                .filter(line -> line.endsWith("org.apache.pekko.dispatch.Envelope"))
                .mapToDouble(line -> Double.parseDouble(line.split("\\s+", -1)[1]))
                .sum();
        Map<String, Double> metrics = node.metrics();
        return new Sample(
                LoadedNode.heapKib(objects) / 1024,
                requireNonNull(metrics.get("jvm_threads_live_threads")),
                mailboxed,
                new InputStore(database).rowCount(),
                node.process.dataDir().resolve("isobar.db").toFile().length() / 1048576.0,
                requireNonNull(metrics.get("isobar_fills_total")),
                requireNonNull(metrics.get("isobar_restarts_total")));
    }

    private static void judge(Sample steady, Sample last, JsonNode overview) {
        Tools.compare("heap MiB at the end", last.heapMib(), "minute " + STEADY_FROM, steady.heapMib());
        System.out.printf(
                Locale.ROOT,
                "the database grew by %.1f KiB for each order since then; sessions: %s%n",
                1024 * (last.databaseMib() - steady.databaseMib()) / (last.orders() - steady.orders()),
                overview.get("byStatus"));
        if (last.heapMib() > TOLERANCE * steady.heapMib()
                || last.threads() > TOLERANCE * steady.threads()
                || last.inputRows() > TOLERANCE * steady.inputRows()
                || last.mailboxed() > 3 * SESSIONS
                || last.orders() <= steady.orders()) {
            throw new IllegalStateException(
                    "Something kept growing, or trading stopped: " + steady + " became " + last);
        }
    }
}
