package dev.isobar.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.actors.settings.Settings;
import dev.isobar.api.harness.ApiClient;
import dev.isobar.api.harness.TestServer;
import dev.isobar.api.harness.TestVenues;
import dev.isobar.cli.harness.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Map;
import org.junit.jupiter.api.Test;

class StrategyApiTest {
    @Test
    void aSavedStrategyIsCheckedShadowsASharedOneAndRunsAnywhere() throws IOException {
        String source = Files.readString(TestVenues.strategies().resolve("bidder.ts"));
        try (TestServer server = new TestServer()) {
            ApiClient api = server.admin();
            assertThat(api.get("strategies/metronome").expect(200).get("tier").asText())
                    .isEqualTo("shared");
            assertThat(api.send("DELETE", "strategies/metronome", null).detail(403))
                    .contains("shared");
            assertThat(api.send("PUT", "strategies/metronome", Map.of("source", "\nlet = ;"))
                            .expect(422)
                            .at("/diagnostics/0/line")
                            .asInt())
                    .isEqualTo(2);
            String mistyped = source + "export const wrong: string = 1;";
            assertThat(api.send("PUT", "strategies/metronome", Map.of("source", mistyped))
                            .detail(422))
                    .contains("TS2322");
            assertThat(api.post("compile", Map.of("root", "a.ts", "sources", Map.of("a.ts", mistyped)))
                            .expect(200)
                            .at("/diagnostics/0/code")
                            .asInt())
                    .isEqualTo(2322);
            api.send("PUT", "strategies/a.b", Map.of("source", source)).expect(400);

            assertThat(api.send("PUT", "strategies/metronome", Map.of("source", source))
                            .expect(201)
                            .get("tier")
                            .asText())
                    .isEqualTo("user");
            api.start("saved", "metronome", server.venues.list("london").slug());
            assertThat(api.awaitSession(
                                    "saved",
                                    session -> session.get("openOrders").size() == 1)
                            .at("/openOrders/0/limitPx")
                            .asInt())
                    .isEqualTo(10);
            JsonNode backtest = Cli.run(
                            "backtest",
                            "metronome",
                            Settings.home().resolve("api/src/test/resources/two-marks.jsonl"),
                            "--data",
                            server.dataDir,
                            "--json")
                    .json();
            assertThat(backtest.get("fills").asInt()).isZero();
            assertThat(Cli.run("info", "metronome@v1", "--data", server.dataDir, "--json")
                            .json()
                            .get("file")
                            .asText())
                    .isEqualTo("saved through the API");

            assertThat(api.send("DELETE", "strategies/metronome", null).status())
                    .isEqualTo(204);
            assertThat(api.get("strategies/metronome").expect(200).get("tier").asText())
                    .isEqualTo("shared");
        }
    }
}
