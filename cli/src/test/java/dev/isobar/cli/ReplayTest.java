package dev.isobar.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.api.harness.ApiClient;
import dev.isobar.api.harness.Portfolios;
import dev.isobar.api.harness.TestServer;
import dev.isobar.cli.harness.Cli;
import dev.isobar.simulator.Venue;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ReplayTest {
    @Test
    void aPaperSessionReplaysIdenticallyAcrossACrashAReloadAndARestart() {
        try (TestServer server = new TestServer()) {
            Venue venue = server.venues.list("london");
            server.admin().start("gamble", "gambler", venue.slug());
            venue.play(300);
            server.admin()
                    .awaitSession(
                            "gamble",
                            session -> session.get("restarts").asInt() > 0
                                    && !session.get("positions").isEmpty());
            await().atMost(ApiClient.PATIENCE)
                    .until(() ->
                            server.admin().post("sessions/gamble/reload", null).status() == 200);
            server.restart();
            int fillsBefore = server.admin().all("sessions/gamble/fills").size();
            await().atMost(ApiClient.PATIENCE)
                    .until(() -> server.admin().all("sessions/gamble/fills").size() > fillsBefore + 2);

            assertThat(Cli.run("replay", "gamble", "--data", server.dataDir).out())
                    .as("while it runs")
                    .contains("identical");
            JsonNode stopped = server.admin().post("sessions/gamble/stop", null).expect(200);
            venue.pause();
            JsonNode replayed = Cli.run("replay", "gamble", "--data", server.dataDir, "--json")
                    .json();
            assertThat(replayed.get("orders"))
                    .containsExactlyElementsOf(server.admin().all("sessions/gamble/orders"));
            assertThat(replayed.get("fills"))
                    .containsExactlyElementsOf(server.admin().all("sessions/gamble/fills"));
            assertThat(replayed.get("cash")).isEqualTo(stopped.get("cash"));

            JsonNode other = Cli.run("replay", "gamble", "--data", server.dataDir, "--json", "--strategy", "bidder")
                    .json();
            assertThat(other.at("/firstDifference/number").asInt()).isOne();
            assertThat(other.at("/firstDifference/replayed/limitPx").asInt()).isEqualTo(10);

            server.server()
                    .node()
                    .store()
                    .database()
                    .write(handle -> handle.execute("UPDATE orders SET body = '{}' WHERE number = 2"));
            Cli tampered = Cli.run("replay", "gamble", "--data", server.dataDir);
            assertThat(tampered.exitCode()).isOne();
            assertThat(tampered.out()).contains("first difference is in order 2");
            assertThat(Cli.run("replay", "nobody", "--data", server.dataDir).error(2))
                    .contains("no session nobody");
        }
    }

    @Test
    void otherCodeIsGivenTheEventsThatAPortfolioHadWhereItsInputsBegin() {
        try (TestServer server = new TestServer()) {
            Portfolios.binary(server.venues, "old").inSeries("rounds");
            Portfolios.start(server.admin(), "p", Map.of("series", List.of("rounds")))
                    .expect(201);
            Portfolios.awaitTold(server.admin(), "p", "filled old");
            server.restart();
            Portfolios.binary(server.venues, "new").inSeries("rounds");
            Portfolios.awaitTold(server.admin(), "p", "filled new");
            server.server()
                    .node()
                    .store()
                    .database()
                    .write(
                            handle -> handle.execute(
                                    "DELETE FROM steps WHERE step < (SELECT MAX(step) FROM steps WHERE first_spec IS NOT NULL)"));

            assertThat(Cli.run("replay", "p", "--data", server.dataDir).out()).contains("identical");
            await().atMost(ApiClient.PATIENCE)
                    .untilAsserted(() -> assertThat(Cli.run(
                                            "replay",
                                            "p",
                                            "--data",
                                            server.dataDir,
                                            "--json",
                                            "--strategy",
                                            "collector")
                                    .json()
                                    .get("orders")
                                    .findValuesAsText("event"))
                            .containsExactlyInAnyOrder("old", "new"));
        }
    }

    @Test
    void aReasonThatIsCutInsideAnEmojiIsNoDifference() {
        try (TestServer server = new TestServer()) {
            String padding = "x".repeat(499);
            Map<String, String> config = Map.of("url", "http://127.0.0.1:1", "reason", padding + "🌧");
            String event = server.venues.list("london").slug();
            server.admin().startWithConfig("s", "reporter", event, config);
            server.admin()
                    .awaitSession("s", session -> !session.get("positions").isEmpty());

            assertThat(server.admin()
                            .all("sessions/s/orders")
                            .getFirst()
                            .get("reason")
                            .asText())
                    .isEqualTo(padding);
            assertThat(Cli.run("replay", "s", "--data", server.dataDir).out()).contains("identical");

            server.server()
                    .node()
                    .store()
                    .database()
                    .write(handle ->
                            handle.execute("UPDATE orders SET body = REPLACE(body, ?, ?)", padding, padding + "?"));
            assertThat(Cli.run("replay", "s", "--data", server.dataDir).out())
                    .as("as 0.1.0 stored it")
                    .contains("identical");
        }
    }
}
