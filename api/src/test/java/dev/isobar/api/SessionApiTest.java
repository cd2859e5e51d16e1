package dev.isobar.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.actors.Json;
import dev.isobar.actors.store.Database;
import dev.isobar.api.harness.ApiClient;
import dev.isobar.api.harness.Metronomes;
import dev.isobar.api.harness.TestServer;
import dev.isobar.api.harness.TestVenues;
import dev.isobar.simulator.Venue;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SessionApiTest {
    private static TestServer server;
    private static ApiClient api;

    private final Venue venue = server.venues.list("london");

    @BeforeAll
    static void start() {
        server = new TestServer();
        api = server.admin();
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    private Map<String, Object> request(String id, Object... changes) {
        Map<String, Object> body =
                new HashMap<>(Map.of("id", id, "strategy", "metronome", "mode", "paper", "event", venue.slug()));
        IntStream.range(0, changes.length / 2).forEach(i -> body.put((String) changes[2 * i], changes[2 * i + 1]));
        return body;
    }

    private void awaitFills(String id, int count) {
        api.awaitSession(id, session -> session.at("/state/fills").asInt() == count);
    }

    @Test
    void healthNeedsNoTokenAndTheApiDoes() {
        assertThat(server.as(null).get("/healthz").status()).isEqualTo(200);
        await().atMost(ApiClient.PATIENCE)
                .until(() -> server.as(null).get("/readyz").status() == 200);
        assertThat(server.as("wrong").get("sessions").detail(401)).contains("unknown or revoked");
        assertThat(server.as(null).get("sessions").headers().firstValue("Content-Type"))
                .contains("application/problem+json");
        assertThat(api.get("nothing").detail(404)).contains("/api/v1/nothing");
        assertThat(api.send("DELETE", "sessions", null).detail(405)).contains("POST, GET");
    }

    @Test
    void aSessionTradesAndShowsItsHistoryInPages() {
        JsonNode started = api.post("sessions", request("trades")).expect(201);
        assertThat(started.get("status").asText()).isEqualTo("running");
        assertThat(started.get("feeds")).hasToString("[\"book\"]");
        awaitFills("trades", 1);
        TestVenues.quote(venue);
        awaitFills("trades", 2);

        JsonNode session = api.session("trades");
        assertThat(session.get("cash").decimalValue()).isEqualByComparingTo("995.77564");
        assertThat(session.get("pnl").decimalValue()).isEqualByComparingTo("-0.12436");
        assertThat(session.at("/positions/0/avgYesPx").asInt()).isEqualTo(42);
        JsonNode first = api.get("sessions/trades/fills?limit=1").expect(200);
        JsonNode second = api.get("sessions/trades/fills?limit=1&after="
                        + first.get("next").asText())
                .expect(200);
        assertThat(List.of(
                        first.at("/items/0/orderId").asText(),
                        second.at("/items/0/orderId").asText()))
                .containsExactly("o1", "o2");
        assertThat(second.get("next").isNull()).isTrue();
        assertThat(api.get("sessions/trades/fills?last=1").expect(200)).isEqualTo(second);
        assertThat(api.all("sessions/trades/equity").getLast().get("cash")).isEqualTo(session.get("cash"));
        assertThat(api.get("sessions/trades/orders?limit=x").detail(400)).contains("limit");
    }

    @Test
    void aWriteThatTheStoreRefusesHoldsUpOnlyItsOwnSession() {
        Database database = server.server().node().store().database();
        database.write(
                handle -> handle.execute(
                        "CREATE TRIGGER refuse BEFORE INSERT ON orders WHEN NEW.session_id = 'unstorable' AND NEW.number = 2 BEGIN SELECT RAISE(ABORT, 'no'); END"));
        for (String id : List.of("unstorable", "bystander")) {
            api.post("sessions", request(id)).expect(201);
            awaitFills(id, 1);
        }

        TestVenues.quote(venue);
        awaitFills("bystander", 2);
        await().atMost(ApiClient.PATIENCE)
                .until(() -> database.read(
                                handle -> handle.createQuery("SELECT epoch FROM session_states WHERE id = 'unstorable'")
                                        .mapTo(Long.class)
                                        .one())
                        > 1);
        assertThat(api.all("sessions/unstorable/orders")).hasSize(1);
        assertThat(server.as(null).get("/readyz").status()).isEqualTo(200);

        database.write(handle -> handle.execute("DROP TRIGGER refuse"));
        awaitFills("unstorable", 2);
        Metronomes.audit(api, "unstorable", List.of());
    }

    @Test
    void theSameRequestAgainIsHarmlessAndAnotherIsAConflict() {
        api.post("sessions", request("again", "cash", 500, "config", Map.of("qty", 5)))
                .expect(201);

        api.post("sessions", request("again", "cash", 500.0, "config", Map.of("qty", 5.0)))
                .expect(200);
        api.post("sessions", request("again", "cash", 501, "config", Map.of("qty", 5)))
                .expect(409);
    }

    @Test
    void aStrategyThatCannotStartLeavesItsIdFree() {
        assertThat(api.post("sessions", request("second-try", "config", Map.of("failToStart", true)))
                        .detail(422))
                .contains("cannot start", "metronome.ts:8");

        api.get("sessions/second-try").expect(404);
        api.post("sessions", request("second-try")).expect(201);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            strategy | "nobody"                 | 422 | nobody
            strategy | "../../etc/passwd"       | 422 | passwd
            event    | "no-such-event"          | 422 | no-such-event
            event    | null                     | 422 | event is required
            mode     | "live"                   | 422 | ISOBAR_LIVE
            endsAt   | 1700000000               | 422 | epoch milliseconds
            mode     | "dry"                    | 400 | [paper, live]
            id       | "a/b"                    | 400 | id must be
            cash     | -5                       | 400 | cash must be a positive amount
            cash     | 1e999999999              | 400 | cash must be a positive amount
            limits   | {"maxLoss": 5}           | 400 | Unknown field limits.maxLoss
            config   | []                       | 400 | config must be an object
            """)
    void aBadRequestIsRefusedByName(String field, String value, int status, String detail) {
        assertThat(api.post("sessions", request("refused", field, Json.parse(value)))
                        .detail(status))
                .contains(detail);
    }

    @Test
    void aBodyThatIsBrokenOrTooDeepIsRefused() {
        assertThat(api.post("sessions", "{\n\"id\": }").detail(400)).contains("line 2");
        assertThat(api.post("sessions", "{\"config\":" + "[".repeat(100)).detail(400))
                .contains("nesting");
    }

    @Test
    void pauseResumeAndStop() {
        api.post("sessions", request("steered")).expect(201);
        awaitFills("steered", 1);

        assertThat(api.post("sessions/steered/pause", null)
                        .expect(200)
                        .get("status")
                        .asText())
                .isEqualTo("paused");
        assertThat(api.post("sessions/steered/resume", null)
                        .expect(200)
                        .get("status")
                        .asText())
                .isEqualTo("running");
        assertThat(api.post("sessions/steered/stop", null)
                        .expect(200)
                        .get("status")
                        .asText())
                .isEqualTo("stopped");
        api.post("sessions/steered/stop", null).expect(200);
        assertThat(api.post("sessions/steered/resume", null).detail(409)).isEqualTo("the session has stopped");
        assertThat(api.all("sessions/steered/logs"))
                .filteredOn(line -> line.get("message").asText().equals("shut down"))
                .hasSize(1);
        api.post("sessions/absent/pause", null).expect(404);
    }

    @Test
    void aSessionStopsByItselfAtEndsAt() {
        api.post("sessions", request("brief", "endsAt", System.currentTimeMillis() + 3_000))
                .expect(201);

        assertThat(api.awaitStatus("brief", "stopped").get("openOrders")).isEmpty();
    }

    @Test
    void aReloadKeepsTheCheckpointAndAFailedOneKeepsTheOldVersion() {
        api.post("sessions", request("reloaded")).expect(201);
        awaitFills("reloaded", 1);

        assertThat(api.post("sessions/reloaded/reload", Map.of("config", Map.of("failToStart", true)))
                        .detail(422))
                .contains("cannot start");
        assertThat(api.post("sessions/reloaded/reload", Map.of("config", Map.of("qty", 7)))
                        .expect(200)
                        .get("config"))
                .hasToString("{\"qty\":7}");
        awaitFills("reloaded", 2);
        assertThat(api.all("sessions/reloaded/orders"))
                .extracting(
                        order -> order.get("reason").asInt(),
                        order -> order.get("qty").asInt())
                .containsExactly(tuple(1, 5), tuple(2, 7));
        assertThat(api.session("reloaded").get("restarts").asInt()).isZero();
    }

    @Test
    void theStreamShowsWhatHappensAndEndsWithTheSession() {
        api.post("sessions", request("streamed")).expect(201);
        awaitFills("streamed", 1);

        try (Stream<String> lines = api.lines("sessions/streamed/stream")) {
            TestVenues.quote(venue);
            awaitFills("streamed", 2);
            api.post("sessions/streamed/stop", null).expect(200);

            assertThat(String.join("\n", lines.toList()))
                    .contains(
                            "event: order\n",
                            "event: fill\ndata: {\"fillId\":\"f2\"",
                            "event: log\n",
                            "\"status\":\"stopped\"")
                    .doesNotContain("\"f1\"");
        }
    }
}
