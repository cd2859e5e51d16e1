package dev.isobar.cli.fx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.api.fx.Puppet;
import dev.isobar.api.harness.ApiClient;
import dev.isobar.api.harness.TestVenues;
import dev.isobar.cli.harness.NodeProcess;
import dev.isobar.simulator.OandaVenue;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("multi-jvm")
class LiveKillTest {
    private static final Map<String, String> LIVE = Map.of("ISOBAR_LIVE", "true");

    @Test
    void aKillBetweenSendAndReplyLeavesOneOrderAndTheStrategyHearsOfIt(@TempDir Path dataDir) {
        try (TestVenues venues = new TestVenues();
                NodeProcess node = new NodeProcess(dataDir, venues.simulator(), NodeProcess.SMALL_JVM, LIVE)) {
            OandaVenue oanda = venues.simulator().oanda();
            oanda.quote("EUR_USD", "1.1", "1.1002");
            oanda.failNextOrder(OandaVenue.Fault.HOLD_REQUEST);
            ApiClient api = node.start().awaitReady().api();
            api.post(
                            "sessions",
                            Puppet.json(
                                    "{'id': 'live', 'strategy': 'puppet', 'mode': 'live', 'config': {'instruments': ['EUR_USD'], 'ticks': [[['buy', 100, 'EUR_USD']]]}}"))
                    .expect(201);
            await().atMost(ApiClient.PATIENCE).until(() -> oanda.heldOrders() == 1);
            node.signal("KILL").awaitExit();
            oanda.deliverHeldOrders();

            node.start().awaitReady();
            JsonNode session =
                    api.awaitSession("live", now -> now.at("/state/step").asInt() == 1);
            assertThat(Puppet.results(session.get("state"))).containsExactly("o1 filled buy 100 EUR_USD 1.1002 0");
            assertThat(session.at("/positions/0/units").asInt()).isEqualTo(100);
            assertThat(oanda.orders())
                    .extracting(order -> order.at("/clientExtensions/id"))
                    .containsExactly(api.all("sessions/live/orders").getFirst().get("clientId"));
        }
    }
}
