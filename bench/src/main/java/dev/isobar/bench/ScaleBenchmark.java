package dev.isobar.bench;

import static java.util.Objects.requireNonNull;
import static org.awaitility.Awaitility.await;

import dev.isobar.api.harness.ApiClient;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Memory for each paper session over 50 events, and the time to resume them all after SIGKILL. */
final class ScaleBenchmark {
    private static final int EVENTS = 50;
    private static final Duration QUOTE_INTERVAL = Duration.ofSeconds(20);
    private static final Duration SETTLE = Duration.ofSeconds(20);

    private ScaleBenchmark() {}

    static void report() throws IOException {
        double denoKib = denoResidentKib();
        try (LoadedNode node = new LoadedNode(EVENTS, List.of(), Map.of())) {
            node.events.forEach(event -> node.venues.keepQuoting(event, QUOTE_INTERVAL));
            node.growTo(1_000, "sum-asks");
            double thousandSeconds = resumeSeconds(node, 1_000);
            for (int sessions : List.of(2_000, 10_000)) {
                int added = sessions - node.sessionCount();
                System.out.printf(
                        Locale.ROOT,
                        "%.0f sessions started a second%n",
                        added / Tools.seconds(() -> node.growTo(sessions, "sum-asks")));
                Tools.pause(SETTLE);
                Tools.compare(
                        "resident KiB each of " + sessions + " sessions",
                        Tools.residentKib(node.process.pid()) / sessions,
                        "Deno",
                        denoKib);
            }
            List<String> objects = node.liveObjects();
            System.out.printf(
                    Locale.ROOT,
                    "heap KiB each of 10000 sessions %.0f, most of it in:%n",
                    LoadedNode.heapKib(objects) / 10_000);
            objects.stream().skip(3).limit(8).forEach(line -> System.out.println("  " + line));
            Tools.compare("seconds to resume 10000", resumeSeconds(node, 10_000), "1000", thousandSeconds);
        }
    }

    /** From the start of the process until every session has been taken up and has committed. */
    private static double resumeSeconds(LoadedNode node, int sessions) {
        node.process.signal("KILL").awaitExit();
        return Tools.seconds(() -> {
            ApiClient api = node.process.start().awaitReady().api();
            await().atMost(Duration.ofMinutes(10))
                    .pollInterval(Duration.ofMillis(500))
                    .until(() -> api.get("cluster")
                                    .expect(200)
                                    .at("/members/0/sessions")
                                    .asInt()
                            == sessions);
            // Sessions are claimed in bulk, ahead of their start. Each counts itself once its strategy is up.
            await().atMost(Duration.ofMinutes(10))
                    .pollInterval(Duration.ofMillis(500))
                    .until(() -> node.metric("isobar_takeovers_total") >= sessions);
        });
    }

    private static double denoResidentKib() throws IOException {
        Process deno = Tools.denoTicks("sum-asks", "idle").start();
        try {
            requireNonNull(deno.inputReader(StandardCharsets.UTF_8).readLine(), "Deno did not start");
            return Tools.residentKib(deno.pid());
        } finally {
            deno.destroyForcibly();
        }
    }
}
