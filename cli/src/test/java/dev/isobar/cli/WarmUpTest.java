package dev.isobar.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.typesafe.config.ConfigFactory;
import dev.isobar.api.Server;
import dev.isobar.api.harness.ApiClient;
import dev.isobar.api.harness.Receiver;
import dev.isobar.api.harness.TestServer;
import dev.isobar.api.polymarket.AgainstClob;
import dev.isobar.cli.harness.NodeProcess;
import dev.isobar.simulator.Simulator;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WarmUpTest {
    /** The session buys once and calls a web service once. It is the only one, so it has no reason to move. */
    @Test
    void aNodeOpensTheFeedsOfALiveSessionAndItsCopyTouchesNothing(@TempDir Path dataDir) throws IOException {
        int seedPort = NodeProcess.freePort();
        try (EmbeddedPostgres postgres = EmbeddedPostgres.builder()
                        .setPGStartupWait(ApiClient.PATIENCE)
                        .start();
                Receiver service = new Receiver();
                Receiver webhook = new Receiver();
                TestServer first = new TestServer(Map.of(
                        "isobar.store.url",
                        postgres.getJdbcUrl("postgres", "postgres"),
                        "isobar.cluster.port",
                        seedPort,
                        "isobar.cluster.seed-nodes",
                        "127.0.0.1:" + seedPort,
                        "isobar.live",
                        true,
                        "isobar.feeds.polymarket.private-key",
                        AgainstClob.KEY,
                        "isobar.webhooks.url",
                        webhook.url("/"),
                        "isobar.strategies.fetch.allow",
                        List.of(URI.create(service.url("/")).getAuthority())))) {
            Simulator simulator = first.venues.simulator();
            ApiClient api = first.admin();
            api.post(
                            "sessions",
                            Map.of(
                                    "id",
                                    "real",
                                    "strategy",
                                    "reporter",
                                    "mode",
                                    "live",
                                    "event",
                                    first.venues.list("london").slug(),
                                    "config",
                                    Map.of("url", service.url("/"), "awaitsIn", "onTick"),
                                    "limits",
                                    Map.of("maxExposureUsd", 50)))
                    .expect(201);
            webhook.awaitAlert("fill", "real");
            api.awaitSession("real", session -> session.at("/state/bought").asBoolean());

            try (Server second = Server.start(
                    ConfigFactory.parseMap(Map.of("pekko.remote.artery.canonical.port", 0))
                            .withFallback(first.config()),
                    dataDir,
                    0)) {
                ApiClient joiner = new ApiClient(second.address(), ApiClient.ADMIN_TOKEN);
                await().atMost(ApiClient.PATIENCE)
                        .until(() -> joiner.get("/readyz").status() == 200);

                assertThat(second.node().isWarmingUp()).isFalse();
                assertThat(simulator.openSockets()).isEqualTo(2);
                assertThat(joiner.all("sessions"))
                        .singleElement()
                        .matches(session -> session.get("epoch").asInt() == 1);
                assertThat(simulator.clob().orders()).hasSize(1);
                assertThat(service.tried).hasSize(1);
                assertThat(webhook.tried).hasSize(1);
                assertThat(dataDir.resolve("warm-up")).doesNotExist();
            }
        }
    }
}
