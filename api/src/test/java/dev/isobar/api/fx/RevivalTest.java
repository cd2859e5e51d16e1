package dev.isobar.api.fx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.isobar.api.harness.ApiClient;
import dev.isobar.api.harness.Sql;
import dev.isobar.api.harness.TestServer;
import dev.isobar.simulator.SyntheticPrices;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A user's caps hold while anything is held, and when a failed session comes back. */
class RevivalTest {
    private static final Map<String, Object> IDLE = Map.of("strategy", "puppet", "config", Map.of());

    private final TestServer server = new TestServer(
            Map.of("isobar.caps.users.admin.max-sessions", 1, "isobar.caps.users.ann.max-exposure-usd", 1500));
    private final Sql sql = new Sql(server);

    @BeforeEach
    void openTheMarket() {
        server.venues.simulator().oanda().play(new SyntheticPrices(1), Duration.ofMillis(100));
    }

    @AfterEach
    void stop() {
        server.close();
    }

    private static ApiClient.Response start(ApiClient api, String id, String strategy) {
        return api.post("sessions", Map.of("id", id, "strategy", strategy, "mode", "paper"));
    }

    private static void failHolding(ApiClient api, String id) {
        start(api, id, "quitter").expect(201);
        assertThat(api.awaitStatus(id, "failed").get("positions")).hasSize(1);
    }

    private static void failFlat(ApiClient api, String id) {
        failHolding(api, id);
        api.post("sessions/" + id + "/stop", null).expect(200);
        api.awaitSession(id, session -> session.get("node").isNull());
    }

    @Test
    void aFailedSessionCountsWhileItHoldsAPositionAndMustFitToComeBack() {
        ApiClient ann = server.as("ann", "trader");
        failHolding(ann, "first");
        assertThat(start(ann, "second", "puppet").detail(422)).contains("500 is left");

        ann.post("sessions/first/stop", null).expect(200);
        ann.awaitSession("first", session -> session.get("node").isNull());
        start(ann, "second", "puppet").expect(201);
        assertThat(ann.post("sessions/first/reload", IDLE).detail(422)).contains("500 is left");
        assertThat(ann.session("first").get("strategy").asText()).isEqualTo("quitter");

        ann.post("sessions/second/stop", null).expect(200);
        assertThat(ann.post("sessions/first/reload", IDLE).expect(200).get("status"))
                .hasToString("\"running\"");
    }

    @Test
    void ofRevivalsThatRaceOnlyOneGetsTheLastPlace() {
        ApiClient api = server.admin();
        failFlat(api, "a");
        failFlat(api, "b");

        List<CompletableFuture<ApiClient.Response>> reloads = Stream.of("a", "b")
                .map(id -> CompletableFuture.supplyAsync(
                        () -> api.post("sessions/" + id + "/reload", IDLE), Thread::startVirtualThread))
                .toList();

        assertThat(reloads.stream().map(reload -> reload.join().status())).containsExactlyInAnyOrder(200, 422);
        assertThat(api.all("sessions"))
                .extracting(session -> session.get("status").asText())
                .containsExactlyInAnyOrder("running", "failed");
    }

    @Test
    void aPositionThatTheFirstReleaseLeftUnwatchedCountsAndIsFollowedAgain() {
        failHolding(server.admin(), "left");
        sql.run("UPDATE session_states SET active = 0, epoch = epoch + 1");
        assertThat(start(server.admin(), "next", "puppet").detail(422)).contains("cap of 1");
        assertThat(server.admin().send("DELETE", "sessions/left", null).detail(409))
                .contains("holds");

        server.restart();

        server.admin().awaitSession("left", session -> !session.get("node").isNull());
    }

    @Test
    void anUnreadableSessionCountsWhileItHoldsAPosition() {
        Map<String, Object> buyer =
                Map.of("instruments", List.of("EUR_USD"), "ticks", Puppet.json("[[['buy', 1, 'EUR_USD']]]"));
        server.admin()
                .post("sessions", Map.of("id", "holder", "strategy", "puppet", "mode", "paper", "config", buyer))
                .expect(201);
        server.admin()
                .awaitSession("holder", session -> !session.get("positions").isEmpty());
        String spec = sql.text("SELECT spec FROM sessions WHERE id = 'holder'");
        sql.run("UPDATE sessions SET spec = '{' WHERE id = 'holder'");
        server.restart();
        ApiClient api = server.admin();
        assertThat(api.awaitStatus("holder", "failed").get("error").asText()).contains("damaged");

        assertThat(start(api, "next", "puppet").detail(422)).contains("cap of 1");

        sql.run("UPDATE sessions SET spec = ? WHERE id = 'holder'", spec);
        await().atMost(ApiClient.PATIENCE)
                .until(() -> api.post("sessions/holder/resume", null).status() == 200);
        api.awaitStatus("holder", "running");
    }
}
