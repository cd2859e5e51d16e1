package dev.isobar.bench;

import static java.util.Objects.requireNonNull;

import dev.isobar.actors.store.Database;
import dev.isobar.simulator.Service;
import dev.isobar.simulator.Simulator;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** Twenty minutes of crashing strategies and failing feeds. It fails if anything but the retained history grows. */
final class Soak {
    private static final int MINUTES = 20;
    private static final int SESSIONS = 100;
    private static final int EVENTS = 5;

    private static final Duration RETENTION = Duration.ofMinutes(1);

    /** Inputs expire every 30 s, and the chunks that they point into go four minutes after them. */
    private static final Duration OLDEST_STEP = RETENTION.plusSeconds(45);

    private static final Duration OLDEST_TAPE = OLDEST_STEP.plusMinutes(4);

    /** By when all that is bounded has filled up. */
    private static final int WARM_UP_MINUTES = 8;

    private static final double TOLERANCE = 1.25;

    /** {@code historyMib} is in the tables that are kept for good, and {@code otherMib} in all the others. */
    private record Stored(double historyMib, double otherMib, long stepAgeSeconds, long tapeAgeSeconds) {}

    private record Sample(
            double heapMib, double threads, double mailboxed, Stored stored, double fills, double restarts) {}

    private Soak() {}

    static void report() throws IOException {
        String sizes = Files.readString(Tools.RESOURCES.resolve("soak/database.sql"));
        try (LoadedNode node = new LoadedNode(
                        EVENTS,
                        List.of("-Disobar.sessions.input-retention=" + RETENTION.toSeconds() + "s"),
                        Map.of("ISOBAR_MARKET_POLL", "2s", "ISOBAR_WEATHER_POLL", "5s"));
                Database database = Database.open("", node.process.dataDir())) {
            node.events.forEach(event -> node.venues.keepQuoting(event, Duration.ofMillis(200)));
            node.growTo(SESSIONS, "flaky");
            System.out.println(
                    "minute  heap MiB  threads  in mailboxes  history MiB  other MiB  oldest step s  oldest tape s  fills  restarts");
            List<Sample> samples = new ArrayList<>();
            for (int minute = 1; minute <= MINUTES; minute++) {
                disturbForAMinute(node.venues.simulator());
                Sample now = sample(node, stored(database, sizes));
                samples.add(now);
                System.out.printf(
                        Locale.ROOT,
                        "%6d %9.1f %8.0f %13.0f %12.1f %10.1f %14d %14d %6.0f %9.0f%n",
                        minute,
                        now.heapMib(),
                        now.threads(),
                        now.mailboxed(),
                        now.stored().historyMib(),
                        now.stored().otherMib(),
                        now.stored().stepAgeSeconds(),
                        now.stored().tapeAgeSeconds(),
                        now.fills(),
                        now.restarts());
            }
            System.out.println("sessions: "
                    + node.process.api().get("overview").expect(200).get("byStatus"));
            judge(samples.subList(WARM_UP_MINUTES, MINUTES));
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

    private static Stored stored(Database database, String sizes) {
        long nowMs = System.currentTimeMillis();
        return database.read(handle -> handle.createQuery(sizes)
                .map((row, context) -> new Stored(
                        row.getLong("history_bytes") / 1048576.0,
                        (row.getLong("all_bytes") - row.getLong("history_bytes")) / 1048576.0,
                        (nowMs - row.getLong("oldest_step_ms")) / 1000,
                        (nowMs - row.getLong("oldest_tape_ms")) / 1000))
                .one());
    }

    private static Sample sample(LoadedNode node, Stored stored) {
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
                stored,
                requireNonNull(metrics.get("isobar_fills_total")),
                requireNonNull(metrics.get("isobar_restarts_total")));
    }

    private static void judge(List<Sample> steady) {
        requireFlat("heap MiB", steady, Sample::heapMib);
        requireFlat("threads", steady, Sample::threads);
        requireFlat(
                "database MiB apart from history",
                steady,
                sample -> sample.stored().otherMib());
        // The sessions trade in step, a little less than once a minute, so fills are compared across two.
        for (int minute = 2; minute < steady.size(); minute++) {
            Sample sample = steady.get(minute);
            if (sample.mailboxed() > 3 * SESSIONS
                    || sample.stored().stepAgeSeconds() > OLDEST_STEP.toSeconds()
                    || sample.stored().tapeAgeSeconds() > OLDEST_TAPE.toSeconds()
                    || sample.fills() <= steady.get(minute - 2).fills()) {
                throw new IllegalStateException(
                        "A mailbox filled, an input outlived its time, or trading stopped: " + sample);
            }
        }
    }

    /** Goes by the peak of each half, since stored inputs swell by half between two expiries. */
    private static void requireFlat(String what, List<Sample> steady, ToDoubleFunction<Sample> figure) {
        int half = steady.size() / 2;
        double earlier = steady.stream().limit(half).mapToDouble(figure).max().orElseThrow();
        double later = steady.stream().skip(half).mapToDouble(figure).max().orElseThrow();
        Tools.compare(what + ", late", later, "early", earlier);
        if (later > TOLERANCE * earlier) {
            throw new IllegalStateException("This kept growing: " + what);
        }
    }
}
