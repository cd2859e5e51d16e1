package dev.isobar.api.fx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.actors.settings.Settings;
import dev.isobar.api.harness.ApiClient;
import dev.isobar.simulator.Venue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Reloads and limits through a whole server. */
class ReloadsAndLimitsTest extends FxServer {
    private static final Path STRATEGIES = Settings.home().resolve("actors/src/test/resources/strategies");

    @BeforeAll
    void installDealer() throws IOException {
        Files.copy(STRATEGIES.resolve("dealer.ts"), server.dataDir.resolve("shared/strategies/dealer.ts"));
    }

    private ApiClient.Response reload(String config) {
        return api().post("sessions/" + id + "/reload", Puppet.json("{'config': " + config + "}"));
    }

    @Test
    void aCrashedSessionRestartsAlthoughAReloadWasRefusedMeanwhile() {

        server.restart(Map.of("isobar.sessions.restart-backoff", "3s"));
        try {
            post("dealer", "paper", ", 'config': {'ticks': [['throw 1.1']]}").expect(201);
            api().awaitStatus(id, "recovering");
            quote("EUR_USD", "1.2", "1.2002");

            reload("{'init': ['sleep', 'sleep', 'sleep', 'sleep', 'throw']}").expect(422);

            await().atMost(ApiClient.PATIENCE).untilAsserted(() -> {
                quote("EUR_USD", "1.2", "1.2002");
                assertThat(api().session(id).get("status").asText()).isEqualTo("running");
            });
        } finally {
            server.restart();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"paper", "live"})
    void stopAndReverseStaysUnderTheLimit(String mode) {

        String round = "['buy 9000', 'sell 18000 stop 1.09', 'close']";
        post(
                        "dealer",
                        mode,
                        ", 'cash': 10000, 'limits': {'maxExposureUsd': 10000}, 'config': {'ticks': "
                                + List.of(round, round) + "}")
                .expect(201);
        api().awaitSession(id, now -> now.at("/state/step").asInt() >= 1);
        quote("EUR_USD", "1.1001", "1.1003");
        api().awaitSession(id, now -> now.at("/state/step").asInt() >= 2);
        quote("EUR_USD", "1.08", "1.0802");

        JsonNode session = api().awaitSession(id, now -> now.at("/state/step").asInt() >= 3);

        assertThat(session.get("positions")).isEmpty();
        assertThat(orderStatuses()).containsExactly("filled", "cancelled", "filled", "filled", "cancelled", "filled");
    }

    @ParameterizedTest
    @ValueSource(strings = {"paper", "live"})
    void aFailedSessionKeepsItsStopAndItsLossLimit(String mode) {

        post(
                        "dealer",
                        mode,
                        ", 'cash': 10000, 'limits': {'maxLossUsd': 50}, 'config': {'ticks': [['buy 10000', 'sell 10000 stop 1.05'], ['throw']]}")
                .expect(201);
        api().awaitSession(id, now -> now.at("/state/step").asInt() >= 1);
        quote("EUR_USD", "1.1001", "1.1003");
        assertThat(api().awaitStatus(id, "failed").get("openOrders")).hasSize(1);
        server.restart();

        quote("EUR_USD", "1.094", "1.0942");

        api().awaitSession(id, now -> now.get("positions").isEmpty());
        assertThat(orderStatuses()).containsExactly("filled", "cancelled", "filled");
        reload("{}").expect(200);
    }

    @Test
    void aRefusedReloadDoesNotMakeTheAccountHedge() {

        post("dealer", "paper", ", 'config': {'ticks': [[], ['buy 100', 'sell 100']]}")
                .expect(201);
        api().awaitSession(id, now -> now.at("/state/step").asInt() >= 1);

        reload("{'hedging': 'required', 'init': ['throw']}").expect(422);
        quote("EUR_USD", "1.1001", "1.1003");

        assertThat(api().awaitSession(id, now -> now.at("/state/step").asInt() >= 2)
                        .get("positions"))
                .isEmpty();
    }

    @Test
    void aFillThatFailedTheSessionIsHeardOnceAndOnShutdownSellsAtTheLossLimit() throws IOException {
        Files.writeString(
                server.dataDir.resolve("shared/strategies/counter.ts"),
                Files.readString(STRATEGIES.resolve("fill-counter.ts"))
                        .replace(", permissions: { net: [\"127.0.0.1\"] }", ""));
        Venue venue = server.venues.list("london");
        post("counter", "paper", ", 'event': '" + venue.slug() + "', 'config': {'onFill': 'throws'}")
                .expect(201);
        api().awaitStatus(id, "failed");
        server.restart();

        reload("{}").expect(200);

        assertThat(api().awaitSession(id, now -> now.at("/state/held").asInt() > 0)
                        .at("/state/heard"))
                .hasSize(1);
        assertThat(orderStatuses()).containsExactly("filled");

        post(
                        "counter",
                        "paper",
                        ", 'event': '" + venue.slug()
                                + "', 'limits': {'maxLossUsd': 0.05}, 'config': {'sellsAtTheEnd': true}")
                .expect(201);
        api().awaitStatus(id, "paused");
        api().post("sessions/" + id + "/stop", null).expect(200);
        assertThat(orderStatuses()).containsExactly("filled", "filled", "denied");
    }
}
