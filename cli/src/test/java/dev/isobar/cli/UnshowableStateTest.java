package dev.isobar.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.actors.Json;
import dev.isobar.api.harness.ApiClient;
import dev.isobar.api.harness.Sql;
import dev.isobar.api.harness.TestServer;
import dev.isobar.cli.harness.Cli;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever one strategy shows, everyone can still read every session. */
class UnshowableStateTest {
    private static TestServer server;
    private static ApiClient api;
    private static String event;

    @BeforeAll
    static void start() {
        server = new TestServer();
        api = server.admin();
        event = server.venues.list("london").slug();
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    private static JsonNode start(String id, String kind, int depth) {
        Map<String, Object> config = Map.of("kind", kind, "depth", depth);
        return api.post(
                        "sessions",
                        Map.of("id", id, "strategy", "hoarder", "mode", "paper", "event", event, "config", config))
                .expect(201);
    }

    private static JsonNode listed(String id) {
        return api.all("sessions").stream()
                .filter(session -> session.get("id").asText().equals(id))
                .findFirst()
                .orElseThrow();
    }

    /** Of a session that has ended. */
    private static List<JsonNode> everyView(String id) {
        assertThat(Cli.run("replay", id, "--data", server.dataDir).out()).contains("identical");
        try (Stream<String> lines = api.lines("sessions/" + id + "/stream")) {
            String data =
                    lines.filter(line -> line.startsWith("data: ")).toList().getLast();
            return List.of(api.session(id), listed(id), Json.parse(data.substring("data: ".length())));
        }
    }

    @ParameterizedTest
    @CsvSource({"deep, 998, levels", "deep, 1000, levels", "longName, 0, name"})
    void aStateThatCannotBeShownSaysSoAndItsSessionRuns(String kind, int depth, String cause) {
        String id = kind + depth;
        assertThat(start(id, kind, depth).get("status").asText()).isEqualTo("running");
        api.post("sessions/" + id + "/stop", null).expect(200);

        assertThat(everyView(id)).allSatisfy(session -> {
            assertThat(session.get("state").isNull()).isTrue();
            assertThat(session.get("stateError").asText()).contains("getState()", cause);
        });
        assertThat(Json.parse(new Sql(server).text("SELECT summary FROM session_states WHERE id = ?", id))
                        .has("stateError"))
                .as("what a node of 0.1.0 would read")
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource({"deep, 100, 201", "longText, 0, 900002", "oddText, 0, 20"})
    void anAwkwardStateIsShown(String kind, int depth, int leastLength) {
        start(kind, kind, depth);
        api.post("sessions/" + kind + "/stop", null).expect(200);

        assertThat(everyView(kind))
                .allSatisfy(session ->
                        assertThat(session.get("state").toString().length()).isGreaterThanOrEqualTo(leastLength));
    }

    @Test
    void aListLeavesOutAStateThatIsTooDeepForCommonClients() {
        assertThat(start("own", "deep", 500).get("state").toString()).hasSize(1_001);
        assertThat(listed("own").get("stateError").asText()).contains("100 levels");
    }

    /** Stores a state as 0.1.0 did, unchecked. */
    private static void store(String id, String state) {
        start(id, "deep", 0);
        api.post("sessions/" + id + "/stop", null).expect(200);
        new Sql(server)
                .run(
                        "UPDATE session_states SET summary = REPLACE(summary, '\"state\":1', ?) WHERE id = ?",
                        "\"state\":" + state,
                        id);
    }

    @Test
    void aStoredStateWhoseNamesAllHaveOneHashIsShown() {
        store(
                "alike",
                IntStream.range(4096, 8192)
                        .mapToObj(n ->
                                Integer.toBinaryString(n).replace("0", "aB").replace("1", "b!"))
                        .collect(Collectors.joining("\":1,\"", "{\"", "\":1}")));

        assertThat(everyView("alike"))
                .allSatisfy(session -> assertThat(session.get("state").size()).isEqualTo(4096));
    }

    static Stream<Arguments> storedStates() {
        return Stream.of(
                arguments("old-deep", "levels", "[".repeat(1_000) + "]".repeat(1_000)),
                arguments("old-long", "number", "9".repeat(2_000)),
                arguments("old-huge", "number", "[1e99999999999]"),
                arguments("old-tiny", "number", "[1e-999999999]"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("storedStates")
    void aStateThatIsAlreadyStoredIsLeftOutToo(String id, String cause, String state) {
        store(id, state);

        assertThat(everyView(id)).allSatisfy(session -> {
            assertThat(session.get("stateError").asText()).contains(cause);
            assertThat(session.get("cash").asInt()).isEqualTo(1000);
        });
    }
}
