package dev.isobar.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import dev.isobar.actors.Json;
import dev.isobar.actors.monitor.Alert;
import dev.isobar.api.harness.ApiClient;
import dev.isobar.api.harness.TestServer;
import dev.isobar.simulator.Venue;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class ObservabilityTest {
    private static final String SECRET = "signing-secret";
    private static final List<Delivery> DELIVERIES = new CopyOnWriteArrayList<>();
    private static HttpServer receiver;
    private static TestServer server;

    private record Delivery(String body, String signature) {}

    /** The receiver fails the first try of each alert. */
    @BeforeAll
    static void start() throws IOException {
        Set<String> tried = ConcurrentHashMap.newKeySet();
        receiver = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0, "/", exchange -> {
            String body = new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8);
            boolean first = tried.add(body);
            if (!first) {
                DELIVERIES.add(new Delivery(body, exchange.getRequestHeaders().getFirst("Isobar-Signature")));
            }
            exchange.sendResponseHeaders(first ? 500 : 204, -1);
            exchange.close();
        });
        receiver.start();
        server = new TestServer(Map.of(
                "isobar.webhooks.url",
                "http://127.0.0.1:" + receiver.getAddress().getPort() + "/hook",
                "isobar.webhooks.secret",
                SECRET,
                "isobar.webhooks.backoff",
                "10ms",
                "isobar.webhooks.stale-feed-after",
                "1s"));
    }

    @AfterAll
    static void stop() {
        server.close();
        receiver.stop(0);
    }

    private static Delivery delivered(String event, String subject) {
        return await().atMost(ApiClient.PATIENCE)
                .until(
                        () -> DELIVERIES.stream()
                                .filter(delivery -> {
                                    JsonNode body = Json.parse(delivery.body());
                                    return body.get("event").asText().equals(event)
                                            && body.get("subject").asText().equals(subject);
                                })
                                .findFirst(),
                        Optional::isPresent)
                .orElseThrow();
    }

    @Test
    void aFillIsPostedSignedAndCounted() throws Exception {
        server.admin()
                .start("filling", "metronome", server.venues.list("london").slug());

        Delivery fill = delivered("fill", "filling");
        String seconds = fill.signature().replaceFirst("t=(\\d+),.*", "$1");
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec(SECRET.getBytes(StandardCharsets.UTF_8), "HmacSHA256"));
        assertThat(fill.signature())
                .endsWith(",v1="
                        + HexFormat.of()
                                .formatHex(
                                        mac.doFinal((seconds + "." + fill.body()).getBytes(StandardCharsets.UTF_8))));
        assertThat(Json.parse(fill.body()).at("/data/px").asInt()).isEqualTo(42);
        assertThat(server.admin().get("sessions/filling/market").expect(200).at("/brackets/0/asks"))
                .hasToString("[[42,995]]");
        await().atMost(ApiClient.PATIENCE)
                .untilAsserted(() -> assertThat(server.admin().get("/metrics").text())
                        .containsPattern("isobar_orders_total\\{status=\"filled\"} [1-9]")
                        .containsPattern("isobar_tick_seconds_count [1-9]")
                        .containsPattern("isobar_commit_seconds_count [1-9]")
                        .containsPattern("isobar_lag_seconds_count [1-9]")
                        .contains("isobar_feed_age_seconds{feed=\"book\"}")
                        .doesNotContain("filling"));
    }

    @Test
    void aFailureAndALossLimitArePosted() {
        String event = server.venues.list("london").slug();
        server.admin().start("failing", "thrower", event);
        server.admin()
                .post(
                        "sessions",
                        Map.of(
                                "id",
                                "losing",
                                "strategy",
                                "metronome",
                                "mode",
                                "paper",
                                "event",
                                event,
                                "limits",
                                Map.of("maxLossUsd", 0.01)))
                .expect(201);

        assertThat(Json.parse(delivered("failure", "failing").body())
                        .get("text")
                        .asText())
                .contains("out of luck");
        assertThat(delivered("limit", "losing").body()).contains("maxLossUsd");
        assertThat(server.admin().get("/metrics").text()).contains("isobar_restarts_total 4.0");
    }

    @Test
    void aFeedThatStaysStaleIsPostedAndShown() {
        Venue venue = server.venues.list("nyc");
        server.admin().start("blind", "bidder", venue.slug());
        venue.unlist();

        delivered("stale-feed", venue.slug());
        await().atMost(ApiClient.PATIENCE)
                .untilAsserted(() -> assertThat(server.admin()
                                .get("overview")
                                .expect(200)
                                .at("/feeds/problems")
                                .toString())
                        .contains(venue.slug()));
    }

    @Test
    void aUsersWordsCannotMentionAnyoneOnSlackOrDiscord() {
        server.server()
                .node()
                .monitor()
                .alerts()
                .accept(new Alert(Alert.Kind.FAILURE, "rude", "<!channel> ``` @everyone", "{}"));

        JsonNode body = Json.parse(delivered("failure", "rude").body());
        assertThat(body.get("text").asText()).isEqualTo("&lt;!channel&gt; ``` @everyone");
        assertThat(body.get("content").asText()).isEqualTo("```\n<!channel> ''' @everyone\n```");
        assertThat(body.get("allowed_mentions")).hasToString("{\"parse\":[]}");
    }
}
