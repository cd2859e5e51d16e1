package dev.isobar.bench;

import static java.util.Objects.requireNonNull;
import static org.awaitility.Awaitility.await;

import dev.isobar.api.harness.ApiClient;
import dev.isobar.api.polymarket.AgainstClob;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.LongToDoubleFunction;

/** Memory for each paper session over 50 events, the time to resume them all after SIGKILL, and how soon live ones resume among them. */
final class ScaleBenchmark {
    private static final int EVENTS = 50;
    private static final Duration QUOTE_INTERVAL = Duration.ofSeconds(20);
    private static final Duration SETTLE = Duration.ofSeconds(20);

    private static final int LIVE_SESSIONS = 100;
    private static final Map<String, String> LIVE =
            Map.of("ISOBAR_LIVE", "true", "ISOBAR_POLYMARKET_PRIVATE_KEY", AgainstClob.KEY);

    private ScaleBenchmark() {}

    static void report() throws IOException {
        double denoKib = denoResidentKib();
        try (LoadedNode node = new LoadedNode(EVENTS, List.of(), LIVE)) {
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
            compareResumeOrder(node);
        }
    }

    /** The last part of {@link #report} alone, among fewer sessions. */
    static void reportLiveFirst() {
        try (LoadedNode node = new LoadedNode(EVENTS, List.of(), LIVE)) {
            node.events.forEach(event -> node.venues.keepQuoting(event, QUOTE_INTERVAL));
            node.growTo(2_000, "sum-asks");
            compareResumeOrder(node);
        }
    }

    /**
     * Adds live sessions, and as the baseline as many paper ones that differ only in their mode. After SIGKILL, it counts
     * the paper sessions that have committed by the time that the last of each group has its first tick.
     */
    private static void compareResumeOrder(LoadedNode node) {
        ApiClient api = node.process.api();
        for (int n = 0; n < LIVE_SESSIONS; n++) {
            for (String mode : List.of("live", "paper")) {
                Map<String, Object> request = Map.of(
                        "id",
                        "s" + n * node.sessionCount() / LIVE_SESSIONS + "-" + mode,
                        "strategy",
                        "first-tick",
                        "mode",
                        mode,
                        "event",
                        node.events.get(n % EVENTS).slug(),
                        "cash",
                        10,
                        "limits",
                        Map.of("maxExposureUsd", 10));
                api.post("sessions", request).expect(201);
            }
        }
        int paperSessions = node.sessionCount() + LIVE_SESSIONS;
        node.process.signal("KILL").awaitExit();
        long startedAtMs = System.currentTimeMillis();
        node.process.start().awaitReady();
        NavigableMap<Long, Double> resumedByMs = new TreeMap<>();
        await().atMost(Duration.ofMinutes(10))
                .pollInterval(Duration.ofMillis(250))
                .until(() -> {
                    double resumed = node.metric("isobar_takeovers_total");
                    resumedByMs.put(System.currentTimeMillis(), resumed);
                    return resumed >= paperSessions + LIVE_SESSIONS;
                });

        long liveAtMs = lastFirstTickMs(api, "-live", startedAtMs);
        long paperAtMs = lastFirstTickMs(api, "-paper", startedAtMs);
        resumedByMs.put(Long.MAX_VALUE, resumedByMs.lastEntry().getValue());
        LongToDoubleFunction percentBy =
                atMs -> 100 * (resumedByMs.ceilingEntry(atMs).getValue() - LIVE_SESSIONS) / paperSessions;
        Tools.compare(
                "seconds until the last of 100 live ones ticks",
                (liveAtMs - startedAtMs) / 1000.0,
                "100 paper ones",
                (paperAtMs - startedAtMs) / 1000.0);
        Tools.compare(
                "% of " + paperSessions + " paper ones resumed by then",
                percentBy.applyAsDouble(liveAtMs),
                "100 paper ones",
                percentBy.applyAsDouble(paperAtMs));
    }

    private static long lastFirstTickMs(ApiClient api, String inId, long afterMs) {
        return await().atMost(ApiClient.PATIENCE)
                .until(
                        () -> api.get("sessions?limit=" + LIVE_SESSIONS + "&search=" + inId)
                                .expect(200)
                                .get("items")
                                .valueStream()
                                .mapToLong(session ->
                                        session.at("/state/firstTickAtMs").asLong())
                                .summaryStatistics(),
                        ticks -> ticks.getCount() == LIVE_SESSIONS && ticks.getMin() > afterMs)
                .getMax();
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
