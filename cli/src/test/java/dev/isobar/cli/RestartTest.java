package dev.isobar.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.api.harness.ApiClient;
import dev.isobar.api.harness.Metronomes;
import dev.isobar.api.harness.TestVenues;
import dev.isobar.cli.harness.NodeProcess;
import dev.isobar.simulator.Venue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("multi-jvm")
class RestartTest {
    @Test
    void sessionsResumeUnaskedAfterSigkillAndSigtermEvenWithTheirFileGone(@TempDir Path dataDir) throws IOException {
        try (TestVenues venues = new TestVenues();
                NodeProcess node = new NodeProcess(dataDir, venues.simulator(), NodeProcess.SMALL_JVM, Map.of())) {
            ApiClient api = node.start().awaitReady().api();
            Venue venue = venues.list("london");
            venues.keepQuoting(venue, Duration.ofMillis(100));
            api.start("busy", "metronome", venue.slug());
            api.start("resting", "metronome", venue.slug());
            Metronomes.awaitAllTrading(api);
            api.post("sessions/resting/pause", null).expect(200);
            Files.delete(dataDir.resolve("shared/strategies/metronome.ts"));

            for (String signal : List.of("KILL", "TERM")) {
                List<JsonNode> reported = api.all("sessions/busy/fills");
                node.signal(signal).awaitExit();
                node.start().awaitReady();

                api.awaitSession("busy", session -> session.at("/state/fills").asInt() > reported.size() + 3);
                Metronomes.audit(api, "busy", reported);
                assertThat(api.awaitSession(
                                        "resting",
                                        session -> !session.get("node").isNull())
                                .get("status")
                                .asText())
                        .isEqualTo("paused");
            }
        }
    }
}
