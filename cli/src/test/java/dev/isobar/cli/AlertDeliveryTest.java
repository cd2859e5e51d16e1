package dev.isobar.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.typesafe.config.ConfigFactory;
import dev.isobar.actors.monitor.Alert;
import dev.isobar.actors.monitor.Webhooks;
import dev.isobar.actors.settings.Settings;
import dev.isobar.api.harness.ApiClient;
import dev.isobar.api.harness.Receiver;
import dev.isobar.api.harness.Receiver.Reply;
import dev.isobar.api.harness.Sql;
import dev.isobar.api.harness.TestServer;
import dev.isobar.api.harness.TestVenues;
import dev.isobar.cli.harness.LocalCluster;
import dev.isobar.cli.harness.NodeProcess;
import dev.isobar.core.BadInputException;
import dev.isobar.simulator.Venue;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class AlertDeliveryTest {
    private final Receiver receiver = new Receiver();

    @AfterEach
    void stop() {
        receiver.close();
    }

    private TestServer server(String path, Map<String, ?> more) {
        Map<String, Object> settings = new HashMap<>(Map.of("url", receiver.url(path), "backoff", "10ms"));
        settings.putAll(more);
        return new TestServer(Map.of("isobar.webhooks", settings));
    }

    private static void raise(TestServer server, Alert.Kind kind, String subject, String text) {
        server.server().node().monitor().alerts().accept(new Alert(kind, subject, text, "{}"));
    }

    private static void awaitWaiting(TestServer server, int count) {
        await().atMost(ApiClient.PATIENCE)
                .until(() -> new Sql(server).text("SELECT COUNT(*) FROM alerts"), Integer.toString(count)::equals);
    }

    private static void awaitCounted(TestServer server, String outcome) {
        await().atMost(ApiClient.PATIENCE)
                .until(() -> server.admin().get("/metrics").text().contains("{outcome=\"" + outcome + "\"}"));
    }

    @Test
    @Tag("multi-jvm")
    void alertsOutliveSigkillAndKeepTheirIds(@TempDir Path dataDir) throws IOException {
        receiver.replying(post -> Reply.DOWN);
        Map<String, String> settings =
                Map.of("ISOBAR_WEBHOOK_URL", receiver.url("/hidden-path"), "ISOBAR_WEBHOOK_SECRET", "hidden-key");
        try (TestVenues venues = new TestVenues();
                NodeProcess node = new NodeProcess(dataDir, venues.simulator(), NodeProcess.SMALL_JVM, settings)) {
            ApiClient api = node.start().awaitReady().api();
            api.start("filling", "metronome", venues.list("london").slug());
            await().atMost(ApiClient.PATIENCE).until(() -> !receiver.tried.isEmpty());
            api.post("kill-switch", null).expect(200);
            List<JsonNode> fills = api.all("sessions/filling/fills");
            node.signal("KILL").awaitExit();
            for (String file : List.of("isobar.db", "isobar.db-wal", "node.log")) {
                assertThat(Files.readString(dataDir.resolve(file), StandardCharsets.ISO_8859_1)
                                .contains("hidden-"))
                        .as(file)
                        .isFalse();
            }

            receiver.replying(post -> Reply.OK);
            node.start().awaitReady();

            receiver.awaitAlert("kill-switch", "cluster");
            await().atMost(ApiClient.PATIENCE)
                    .untilAsserted(() -> assertThat(receiver.alerts("fill", "filling"))
                            .contains(receiver.tried.getFirst().body())
                            .extracting(alert -> alert.get("data"))
                            .isEqualTo(fills));
        }
    }

    @Test
    @Tag("multi-jvm")
    @Timeout(value = 5, unit = TimeUnit.MINUTES)
    void aClusterSendsEachAlertOnceAndAnotherNodeTakesOverFromADeadSender() {
        List<String> options = Stream.concat(
                        NodeProcess.SMALL_JVM.stream(),
                        Stream.of("-Disobar.webhooks.url=" + receiver.url("/hook"), "-Disobar.webhooks.backoff=100ms"))
                .toList();
        try (LocalCluster cluster = new LocalCluster(options)) {
            cluster.makeWhole();
            for (NodeProcess node : cluster.nodes) {
                node.api().post("kill-switch", null).expect(200);
                node.api().send("DELETE", "kill-switch", null).expect(200);
            }
            await().atMost(ApiClient.PATIENCE).until(() -> receiver.taken.size() >= 6);
            receiver.replying(post -> Reply.DOWN);
            cluster.nodes.getFirst().api().post("kill-switch", null).expect(200);
            await().atMost(ApiClient.PATIENCE).until(() -> receiver.tried.size() > 6);
            List<NodeProcess> senders = cluster.nodes.stream()
                    .filter(node -> node.api().get("/metrics").text().contains("outcome=\"delivered\""))
                    .toList();

            senders.getFirst().signal("KILL").awaitExit();
            receiver.replying(post -> Reply.OK);

            await().atMost(ApiClient.PATIENCE).until(() -> receiver.taken.size() >= 7);
            assertThat(senders).hasSize(1);
            assertThat(receiver.alerts("kill-switch", "cluster"))
                    .extracting(alert -> alert.get("id"))
                    .hasSize(7)
                    .doesNotHaveDuplicates();
        }
    }

    @Test
    void aFloodOfFillsIsBoundedAndAFailureGoesFirst() {
        receiver.replying(post -> Reply.DOWN);
        try (TestServer server = server("/hook", Map.of("queue", 5))) {
            Venue venue = server.venues.list("london");
            server.venues.keepQuoting(venue, Duration.ofMillis(50));
            server.admin().start("flood", "metronome", venue.slug());
            awaitCounted(server, "dropped");
            server.admin().post("sessions/flood/stop", null).expect(200);
            server.admin().start("failing", "thrower", venue.slug());
            server.admin().awaitStatus("failing", "failed");
            awaitWaiting(server, 6);

            server.restart(Map.of("isobar.webhooks.url", ""));
            receiver.replying(post -> Reply.OK);
            server.restart();

            awaitWaiting(server, 0);
            assertThat(receiver.taken)
                    .extracting(post -> post.body().get("event").asText())
                    .containsExactly("failure", "fill", "fill", "fill", "fill", "fill");
        }
    }

    @Test
    void aTargetThatHangsHoldsUpNoOtherAndOnlyWhatIsWantedIsStored() {
        CompletableFuture<Reply> late = new CompletableFuture<>();
        receiver.replying(post -> post.uri().getPath().equals("/hung") ? late.join() : Reply.OK);
        Map<String, Object> other = Map.of("url", receiver.url("/well"), "events", List.of("failure"));
        try (TestServer server = server("/hung", Map.of("events", List.of("failure"), "more", List.of(other)))) {
            server.admin().post("kill-switch", null).expect(200);
            IntStream.range(0, 20).forEach(n -> raise(server, Alert.Kind.FAILURE, "s", "number " + n));

            await().atMost(ApiClient.PATIENCE).until(() -> receiver.taken.size() == 20);
            awaitWaiting(server, 20);
            assertThat(receiver.taken)
                    .extracting(post -> post.body().get("text").asText())
                    .isEqualTo(
                            IntStream.range(0, 20).mapToObj(n -> "number " + n).toList());
        } finally {
            late.complete(Reply.DOWN);
        }
    }

    @Test
    void anAlertIsGivenUpAfterItsTriesOrARefusal() {
        receiver.replying(post -> new Reply(post.body().get("text").asInt(), "no"));
        try (TestServer server = server("/hook", Map.of("attempts", 3))) {
            List.of("500", "404", "200").forEach(status -> raise(server, Alert.Kind.LIMIT, "s", status));

            receiver.awaitAlert("limit", "s");
            awaitWaiting(server, 0);
            assertThat(receiver.tried)
                    .extracting(post -> post.body().get("text").asInt())
                    .containsExactly(500, 500, 500, 404, 200);
            awaitCounted(server, "failed");
            awaitCounted(server, "refused");
        }
    }

    @Test
    void telegramGetsPlainTextForItsChatAndIsGivenTheTimeThatItAsksFor() {
        receiver.replying(post -> receiver.tried.isEmpty()
                ? new Reply(429, "{\"ok\":false,\"error_code\":429,\"parameters\":{\"retry_after\":1}}")
                : Reply.OK);
        try (TestServer server = server("/bot123:abc/sendMessage?chat_id=-1001&parse_mode=HTML", Map.of())) {
            raise(server, Alert.Kind.FAILURE, "s", "a <b> & @all " + "😀".repeat(5_000));

            await().atMost(ApiClient.PATIENCE).until(() -> !receiver.taken.isEmpty());
            Receiver.Post post = receiver.taken.getFirst();
            String text = post.body().get("text").asText();
            assertThat(post.uri()).hasToString("/bot123:abc/sendMessage?chat_id=-1001");
            assertThat(post.body().get("chat_id").asText()).isEqualTo("-1001");
            assertThat(text).startsWith("a <b> & @all 😀").endsWith("😀…").hasSizeLessThanOrEqualTo(4_096);
            assertThat(post.body().at("/entities/0/length").asInt()).isEqualTo(text.length());
            assertThat(Duration.ofNanos(
                            post.atNanos() - receiver.tried.getFirst().atNanos()))
                    .isGreaterThanOrEqualTo(Duration.ofSeconds(1));
        }
    }

    @Test
    void aTelegramUrlWithoutAChatIsRefusedWithoutShowingTheToken() {
        assertThatThrownBy(() -> Webhooks.targets(Settings.load(
                        null,
                        ConfigFactory.parseMap(
                                Map.of("isobar.webhooks.url", receiver.url("/bot123:abc/sendMessage"))))))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("chat_id")
                .hasMessageNotContaining("123:abc");
    }
}
