package dev.isobar.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.api.harness.ApiClient;
import dev.isobar.api.harness.Metronomes;
import dev.isobar.api.harness.Portfolios;
import dev.isobar.cli.harness.LocalCluster;
import dev.isobar.cli.harness.NodeProcess;
import dev.isobar.core.weather.ForecastModel;
import dev.isobar.simulator.Venue;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Three JVMs on PostgreSQL, with sessions that trade all the time. After each disaster, every session is audited. */
@Tag("multi-jvm")
@Timeout(value = 5, unit = TimeUnit.MINUTES)
class ClusterTest {
    private static final List<String> IDS =
            IntStream.range(0, 9).mapToObj(n -> "s" + n).toList();
    private static final String KEPT_OUT = "Another cluster holds the lease on the database";
    private static final String DOWNED = "SBR took decision";
    private static final String CRASHED = "which has crashed";
    private static final Duration PAST_THE_LEASE = Duration.ofSeconds(12);
    private static LocalCluster cluster;

    private Map<String, List<JsonNode>> reported;

    @BeforeAll
    static void start() {
        cluster = new LocalCluster(NodeProcess.SMALL_JVM);
        cluster.makeWhole();
        Venue venue = cluster.venues.list("london");
        cluster.venues.keepQuoting(venue, Duration.ofMillis(400));
        for (int n = 0; n < IDS.size(); n++) {
            cluster.nodes.get(n % 3).api().start(IDS.get(n), "metronome", venue.slug());
        }
    }

    @AfterAll
    static void stop() {
        cluster.close();
    }

    @BeforeEach
    void allIsWell() {
        cluster.makeWhole();
        ApiClient api = cluster.nodes.getFirst().api();
        Metronomes.awaitAllTrading(api);
        reported = IDS.stream().collect(Collectors.toMap(id -> id, id -> api.all("sessions/" + id + "/fills")));
    }

    private void expectAllTradingAndSound(NodeProcess witness) {
        Metronomes.awaitAllTrading(witness.api());
        IDS.forEach(id -> Metronomes.audit(witness.api(), id, reported.get(id)));
    }

    @Test
    void theOldestNodeIsKilled() {
        NodeProcess oldest = cluster.oldest();
        NodeProcess witness = cluster.otherThan(oldest);
        long crashesBefore = logLines(CRASHED);
        oldest.signal("KILL").awaitExit();

        await().atMost(ApiClient.PATIENCE)
                .until(() -> LocalCluster.members(witness).size() == 2);
        assertThat(logLines(CRASHED)).isGreaterThan(crashesBefore);
        expectAllTradingAndSound(witness);
        assertThat(LocalCluster.members(witness).stream()
                        .mapToInt(member -> member.get("sessions").asInt())
                        .sum())
                .isEqualTo(IDS.size());
        await().atMost(ApiClient.PATIENCE)
                .untilAsserted(
                        () -> assertThat(cluster.leaseHolders()).hasSize(2).doesNotContain(oldest.name()));
    }

    @Test
    void signalsSentThroughAnotherNodeComeOnceThoughTheSessionsNodeIsKilled() {
        ApiClient any = cluster.nodes.getFirst().api();
        JsonNode started = any.start(
                "signals", "signal-follower", cluster.venues.list("paris").slug());
        NodeProcess owner = cluster.named(started.get("node").asText());
        ApiClient witness = cluster.otherThan(owner).api();
        IntConsumer post = n -> await().atMost(ApiClient.PATIENCE)
                .until(() -> witness.post(
                                        "sessions/signals/signals",
                                        Map.of("name", "s", "id", "id" + n, "value", Map.of("n", n)))
                                .status()
                        == 202);
        IntStream.range(0, 3).forEach(post);
        witness.post("sessions/signals/pause", null).expect(200);
        IntStream.range(3, 6).forEach(post);

        owner.signal("KILL").awaitExit();
        await().atMost(ApiClient.PATIENCE)
                .until(() -> LocalCluster.members(cluster.otherThan(owner)).size() == 2);
        IntStream.range(0, 7).forEach(post);
        witness.post("sessions/signals/resume", null).expect(200);

        assertThat(witness.awaitSession(
                                "signals",
                                session -> session.get("signalsWaiting").asInt() == 0)
                        .at("/state/signals"))
                .extracting(JsonNode::asText)
                .containsExactly("s 0", "s 1", "s 2", "s 3", "s 4", "s 5", "s 6");
        witness.post("sessions/signals/stop", null).expect(200);
        assertThat(witness.send("DELETE", "sessions/signals", null).status()).isEqualTo(204);
    }

    @Test
    void aPortfoliosEventsJoinAndSettleOnceThoughItsNodeIsKilledAsTheyDo() {
        List<Venue> events = Stream.of("before", "during", "after")
                .map(slug -> Portfolios.binary(cluster.venues, slug))
                .toList();
        ApiClient any = cluster.nodes.getFirst().api();
        Portfolios.start(any, "portfolio", Map.of("slugs", List.of("before", "during", "after"), "max", 2))
                .expect(201);
        NodeProcess owner = cluster.named(Portfolios.awaitTold(any, "portfolio", "filled before", "filled during")
                .get("node")
                .asText());
        NodeProcess witness = cluster.otherThan(owner);
        Portfolios.win(events.get(0));
        Portfolios.awaitTold(any, "portfolio", "settled before");

        Portfolios.win(events.get(1));
        owner.signal("KILL").awaitExit();
        Portfolios.awaitTold(witness.api(), "portfolio", "settled during", "filled after");
        Portfolios.win(events.get(2));

        witness.api().awaitStatus("portfolio", "settled");
        Portfolios.audit(witness.api(), "portfolio");
        assertThat(witness.api().send("DELETE", "sessions/portfolio", null).status())
                .isEqualTo(204);
        expectAllTradingAndSound(witness);
    }

    @Test
    void aNodeFreezesPastTheFailureDetectorAndThaws() {
        ApiClient any = cluster.nodes.getFirst().api();
        NodeProcess frozen = cluster.named(
                any.awaitSession("s0", session -> !session.get("node").isNull())
                        .get("node")
                        .asText());
        NodeProcess witness = cluster.otherThan(frozen);
        long crashesBefore = logLines(CRASHED);
        frozen.signal("STOP");
        Metronomes.awaitAllTrading(witness.api());
        assertThat(logLines(CRASHED)).as("a slow node is given its time").isEqualTo(crashesBefore);

        assertThat(frozen.signal("CONT").awaitExit()).isEqualTo(1);
        assertThat(frozen.log()).contains("the cluster has removed this node");
        expectAllTradingAndSound(witness);
    }

    @Test
    void everyNodeIsRestartedInTurn() {
        for (NodeProcess node : cluster.nodes) {
            long downingsBefore = logLines(DOWNED) + logLines(CRASHED);
            long warmUpsBefore = logLines("Warmed up");
            node.signal("TERM").awaitExit();
            Metronomes.awaitAllTrading(cluster.otherThan(node).api());
            assertThat(logLines(DOWNED) + logLines(CRASHED))
                    .as("a node that leaves is not taken for dead")
                    .isEqualTo(downingsBefore);
            assertThat(node.log()
                            .lines()
                            .filter(line -> line.contains(" Drain: "))
                            .toList()
                            .getLast())
                    .contains("Every session has moved");
            cluster.makeWhole();
            assertThat(logLines("Warmed up")).isEqualTo(warmUpsBefore + 1);
        }

        expectAllTradingAndSound(cluster.nodes.getFirst());
    }

    private static long logLines(String text) {
        return cluster.nodes.stream()
                .flatMap(node -> node.log().lines())
                .filter(line -> line.contains(text))
                .count();
    }

    @Test
    void postgresGoesAwayAndReturns() {
        ApiClient api = cluster.nodes.getFirst().api();
        cluster.stopPostgres();
        try {
            JsonNode stalled = await().atMost(ApiClient.PATIENCE)
                    .until(() -> api.get("sessions/s0"), reply -> reply.status() == 200)
                    .json();
            assertThat(stalled.get("status").asText()).isEqualTo("recovering");
            assertThat(stalled.get("error").asText()).contains("store is unavailable");
            api.get("/readyz").expect(503);
            api.post("sessions/s1/stop", null).expect(503);
            assertThat(api.session("s0").get("state")).isEqualTo(stalled.get("state"));
        } finally {
            cluster.startPostgres();
        }

        cluster.makeWhole();
        expectAllTradingAndSound(cluster.nodes.getLast());
    }

    private static void awaitKeptOut(NodeProcess outsider) {
        await().atMost(ApiClient.PATIENCE)
                .ignoreException(UncheckedIOException.class)
                .untilAsserted(() ->
                        assertThat(outsider.api().get("/readyz").detail(503)).startsWith(KEPT_OUT));
    }

    @Test
    void anOutsiderIsKeptOutEvenAfterAnOutageLongerThanTheLease() {
        try (NodeProcess outsider = cluster.outsider(NodeProcess.SMALL_JVM).start()) {
            awaitKeptOut(outsider);
            ApiClient api = outsider.api();
            assertThat(api.post("sessions/s0/stop", null).detail(503)).startsWith(KEPT_OUT);
            assertThat(api.post("sessions", Map.of("strategy", "metronome")).detail(503))
                    .startsWith(KEPT_OUT);
            assertThat(api.post("schedules", Map.of()).detail(503)).startsWith(KEPT_OUT);
            assertThat(outsider.log()).contains(KEPT_OUT, cluster.oldest().name());

            cluster.stopPostgres();
            try {
                await().during(PAST_THE_LEASE)
                        .atMost(ApiClient.PATIENCE)
                        .until(() -> api.get("/readyz").status() == 503);
            } finally {
                cluster.startPostgres();
            }
            await().during(PAST_THE_LEASE)
                    .atMost(ApiClient.PATIENCE)
                    .until(() -> cluster.leaseHolders().size() == 3);

            assertThat(outsider.log()).doesNotContain("This node holds the lease");
            cluster.nodes.forEach(NodeProcess::awaitReady);
            expectAllTradingAndSound(cluster.nodes.getFirst());
        }
    }

    @Test
    void aSilentClusterLosesTheLeaseAndStopsAndAKilledOneIsReplaced() {
        try (NodeProcess outsider = cluster.outsider(NodeProcess.SMALL_JVM).start()) {
            awaitKeptOut(outsider);
            cluster.nodes.forEach(node -> node.signal("STOP"));
            try {
                Metronomes.awaitAllTrading(outsider.awaitReady().api());
            } finally {
                cluster.nodes.forEach(node -> node.signal("CONT"));
            }

            assertThat(cluster.nodes).allSatisfy(node -> {
                assertThat(node.awaitExit()).isEqualTo(1);
                assertThat(node.log()).contains("error: another cluster has taken the lease");
            });
            assertThat(cluster.leaseHolders()).containsExactly(outsider.name());
            expectAllTradingAndSound(outsider);
            outsider.signal("KILL").awaitExit();
        }

        cluster.makeWhole();
        expectAllTradingAndSound(cluster.nodes.getFirst());
    }

    @Test
    void weatherIsPolledOnceForTheWholeCluster() {
        Venue venue = cluster.venues.list("nyc");
        ApiClient api = cluster.nodes.getLast().api();
        Set<String> hosts = new HashSet<>();
        List<String> watchers = new ArrayList<>();
        try {
            await().atMost(ApiClient.PATIENCE).until(() -> {
                String id = "watcher" + watchers.size();
                api.start(id, "weather-watcher", venue.slug());
                watchers.add(id);
                hosts.add(api.awaitSession(
                                id, session -> session.at("/state/members").asInt() == 51)
                        .get("node")
                        .asText());
                return hosts.size() > 1;
            });
        } finally {
            watchers.forEach(id -> api.post("sessions/" + id + "/stop", null));
        }

        assertThat(ForecastModel.DEFAULTS)
                .allSatisfy(model -> assertThat(cluster.venues.simulator().forecastRequests("KLGA", model))
                        .isOne());
        assertThat(cluster.venues.simulator().metarRequests("KLGA")).isOne();
    }
}
