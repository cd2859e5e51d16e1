package dev.isobar.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.actors.Json;
import dev.isobar.actors.settings.Settings;
import dev.isobar.api.harness.ApiClient;
import dev.isobar.api.harness.TestServer;
import dev.isobar.cli.harness.Cli;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What each release stored must open whole in this one. */
class ReleasedDataTest {
    static List<Path> releases() throws IOException {
        try (Stream<Path> folders = Files.list(Settings.home().resolve("api/src/test/resources/releases"))) {
            return folders.toList();
        }
    }

    @ParameterizedTest
    @MethodSource("releases")
    void itsSessionsResumeWithTheirHistoryAndState(Path release) throws IOException {
        JsonNode sessions = Json.parse(Files.readString(release.resolve("sessions.json")));
        assertThat(sessions).isNotEmpty();
        try (InputStream database = new GZIPInputStream(Files.newInputStream(release.resolve("isobar.db.gz")));
                TestServer server = new TestServer(Map.of(), database)) {
            ApiClient api = server.admin();
            for (Map.Entry<String, JsonNode> stored : sessions.properties()) {
                String id = stored.getKey();
                JsonNode then = stored.getValue();
                for (String history : List.of("orders", "fills", "ledger")) {
                    assertThat(api.all("sessions/" + id + "/" + history))
                            .as("%s of %s", history, id)
                            .hasSameSizeAs(then.get(history))
                            .zipSatisfy(
                                    then.get(history),
                                    (row, released) ->
                                            assertThat(row.properties()).containsAll(released.properties()));
                }
                if (then.at("/session/status").asText().equals("paused")) {
                    // Resuming makes the actor take the stored state up, and write it again.
                    api.post("sessions/" + id + "/resume", null).expect(200);
                    JsonNode now = api.awaitStatus(id, "running");
                    assertThat(now.get("cash")).as(id).isEqualTo(then.at("/session/cash"));
                    assertThat(now.findValues("qty"))
                            .as(id)
                            .isEqualTo(then.get("session").findValues("qty"));
                } else {
                    assertThat(Cli.run("replay", id, "--data", server.dataDir).out())
                            .as(id)
                            .contains("identical");
                }
            }
        }
    }

    @ParameterizedTest
    @MethodSource("releases")
    void itsRecordingGivesTheSameBacktestOnTheDressedModel(Path release, @TempDir Path folder) throws IOException {
        JsonNode then = Json.parse(Files.readString(release.resolve("backtest.json")));

        JsonNode now = backtestOnTheDressedModel(release.resolve("synthetic.jsonl.gz"), folder);

        assertThat(then.get("fills").asInt()).isPositive();
        assertThat(now.properties()).containsAll(then.properties());
    }

    /** That model, unlike the calibrated one, is never fitted anew. */
    static JsonNode backtestOnTheDressedModel(Path recording, Path folder) throws IOException {
        String source = Files.readString(Settings.home().resolve("strategies/registry/london-weather-brackets/v1.ts"));
        Path dressed = Files.writeString(
                folder.resolve("london-weather-brackets.ts"),
                source.replace("\"weather\"] });", "\"weather\"] }); return { weatherModel: \"dressed\" };"));
        return Cli.run("backtest", dressed, recording, "--json", "--quiet").json();
    }
}
