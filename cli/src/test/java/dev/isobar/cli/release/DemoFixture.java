package dev.isobar.cli.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.api.Server;
import dev.isobar.api.harness.ApiClient;
import dev.isobar.api.harness.Portfolios;
import dev.isobar.api.release.StoredSessions;
import dev.isobar.cli.demo.Demo;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.feeds.recording.RecordingWriter;
import dev.isobar.simulator.Day;
import dev.isobar.simulator.SyntheticDay;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.zip.GZIPOutputStream;

/**
 * Writes what {@link ReleasedDataTest} reads of a release: the demo's database, what its API said, and a synthetic recording with
 * its backtest's result. Run it with that release's jars, and the release's folder as its argument.
 */
public final class DemoFixture {
    private static final List<String> PAUSED = List.of("all-cities", "london-weather", "fx-cross");

    private DemoFixture() {}

    public static void main(String[] arguments) throws IOException, SQLException {
        Path folder = Files.createDirectories(Path.of(arguments[0]));
        try (Demo demo = new Demo()) {
            Server server = demo.start(0);
            ApiClient api = new ApiClient(server.address(), demo.token());
            await().atMost(Duration.ofMinutes(4))
                    .pollInterval(Duration.ofSeconds(1))
                    .until(() -> PAUSED.stream()
                                    .noneMatch(id ->
                                            api.all("sessions/" + id + "/fills").isEmpty())
                            && Portfolios.events(api, "all-cities").stream()
                                    .anyMatch(event -> event.endsWith(" settled")));
            for (JsonNode session : api.all("sessions")) {
                String id = session.get("id").asText();
                api.post("sessions/" + id + (PAUSED.contains(id) ? "/pause" : "/stop"), null)
                        .expect(200);
                api.awaitSession(
                        id,
                        now -> now.get("openOrders").isEmpty()
                                && !now.get("status").asText().equals("running"));
            }
            // The portfolio's events go on settling, so the two must be of one moment.
            JsonNode said;
            int tries = 0;
            do {
                assertThat(++tries).isLessThan(10);
                said = StoredSessions.asTold(api);
                StoredSessions.writeDatabase(demo.dataDir(), folder);
            } while (!said.findValues("ledger")
                    .equals(StoredSessions.asTold(api).findValues("ledger")));
            Files.writeString(folder.resolve("sessions.json"), said.toPrettyString() + "\n");
            writeBacktest(demo.dataDir(), folder);
        }
    }

    private static void writeBacktest(Path scratch, Path folder) throws IOException {
        Day day = SyntheticDay.generate("london", LocalDate.of(2026, 6, 1), 1);
        Path plain = scratch.resolve("synthetic.jsonl");
        try (RecordingWriter writer = RecordingWriter.create(plain, day.event(), day.startMs(), true)) {
            for (FeedEvent line : day.events()) {
                writer.write(line);
            }
        }
        Path recording = folder.resolve("synthetic.jsonl.gz");
        try (OutputStream packed = new GZIPOutputStream(Files.newOutputStream(recording))) {
            Files.copy(plain, packed);
        }
        ObjectNode result = (ObjectNode) ReleasedDataTest.backtestOnTheDressedModel(recording, scratch);
        result.retain("ticks", "orders", "denied", "fills", "pnl", "fees", "finalEquity", "settled");
        Files.writeString(folder.resolve("backtest.json"), result.toPrettyString() + "\n");
    }
}
