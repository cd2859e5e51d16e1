package dev.isobar.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import dev.isobar.api.harness.ApiClient;
import dev.isobar.api.harness.TestServer;
import dev.isobar.api.harness.TestVenues;
import dev.isobar.cli.harness.Cli;
import dev.isobar.cli.harness.NodeProcess;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A whole server stops while a callback awaits a web service, which leaves its first request unanswered. */
class MidCallbackRestartTest {
    private final AtomicInteger requests = new AtomicInteger();
    private HttpServer service;
    private String host;

    @BeforeEach
    void startService() throws IOException {
        service = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        service.createContext("/", exchange -> {
            if (requests.incrementAndGet() > 1) {
                exchange.sendResponseHeaders(204, -1);
                exchange.close();
            }
        });
        service.start();
        host = "127.0.0.1:" + service.getAddress().getPort();
    }

    @AfterEach
    void stopService() {
        service.stop(0);
    }

    private void startAndAwaitTheFetch(ApiClient api, String mode, String event, String awaitsIn) {
        api.post(
                        "sessions",
                        Map.of(
                                "id",
                                "s",
                                "strategy",
                                "reporter",
                                "mode",
                                mode,
                                "event",
                                event,
                                "limits",
                                Map.of("maxExposureUsd", 100),
                                "config",
                                Map.of("url", "http://" + host, "awaitsIn", awaitsIn)))
                .expect(201);
        await().atMost(ApiClient.PATIENCE).until(() -> requests.get() == 1);
        api.awaitSession("s", session -> !session.get("positions").isEmpty());
    }

    private static void assertOneOrderHeardOnce(ApiClient api) {
        JsonNode session = api.awaitSession(
                "s",
                now -> now.at("/state/bought").asBoolean()
                        && !now.at("/state/heard").isEmpty());

        assertThat(session.at("/state/heard").toString()).isEqualTo("[\"f1\"]");
        assertThat(session.at("/positions/0/yes").asInt()).isEqualTo(10);
        assertThat(api.all("sessions/s/orders")).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"paper", "live"})
    void aShutdownBetweenAnOrderAndItsNoteLeavesOneOrder(String mode) throws IOException {
        try (TestServer server = new TestServer(Map.of(
                "isobar.strategies.fetch.allow",
                List.of(host),
                "isobar.strategies.fetch.timeout",
                "2m",
                "isobar.live",
                true,
                "isobar.feeds.polymarket.private-key",
                "0x" + "1d".repeat(32),
                "isobar.feeds.polymarket.poll",
                "100ms"))) {
            startAndAwaitTheFetch(
                    server.admin(), mode, server.venues.list("london").slug(), "onTick");

            server.restart();

            assertOneOrderHeardOnce(server.admin());
            assertThat(server.venues.simulator().clob().orders()).hasSize(mode.equals("live") ? 1 : 0);
            Path settings = Files.writeString(
                    server.dataDir.resolve("my.conf"), "isobar.strategies.fetch.allow = [\"" + host + "\"]");
            assertThat(Cli.run("replay", "s", "--data", server.dataDir, "--config", settings)
                            .out())
                    .contains("identical");
        }
    }

    @Tag("multi-jvm")
    @Test
    void aKillWhileOnFillAwaitsDeliversTheFillAgain(@TempDir Path dataDir) {
        List<String> options = new ArrayList<>(NodeProcess.SMALL_JVM);
        options.addAll(List.of("-Disobar.strategies.fetch.allow.0=" + host, "-Disobar.strategies.fetch.timeout=2m"));
        try (TestVenues venues = new TestVenues();
                NodeProcess node = new NodeProcess(dataDir, venues.simulator(), options, Map.of())) {
            ApiClient api = node.start().awaitReady().api();
            startAndAwaitTheFetch(api, "paper", venues.list("london").slug(), "onFill");

            node.signal("KILL").awaitExit();
            node.start().awaitReady();

            assertOneOrderHeardOnce(api);
        }
    }
}
