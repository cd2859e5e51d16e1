package dev.isobar.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.api.harness.ApiClient;
import dev.isobar.api.harness.TestServer;
import dev.isobar.cli.harness.Cli;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** A served session gives up on a web service that takes connections and never answers. */
class FetchTimeoutTest {
    private final AtomicInteger hangUps = new AtomicInteger();
    private final AtomicInteger connections = new AtomicInteger();

    /** Takes one connection at a time, so one that is left open keeps the count of hang-ups down. */
    private void neverAnswer(ServerSocket service) {
        while (!service.isClosed()) {
            try (Socket client = service.accept()) {
                connections.incrementAndGet();
                client.getInputStream().transferTo(OutputStream.nullOutputStream());
            } catch (IOException _) {
                // A reset is a hang-up too.
            }
            hangUps.incrementAndGet();
        }
    }

    @Test
    void eachAbortHangsUpAndTheReplayAgrees() throws IOException {
        try (ServerSocket service = new ServerSocket(0, 50, InetAddress.ofLiteral("127.0.0.1"))) {
            Thread.ofVirtual().start(() -> neverAnswer(service));
            String host = "127.0.0.1:" + service.getLocalPort();
            try (TestServer server = new TestServer(
                    Map.of("isobar.strategies.fetch.allow", List.of(host), "isobar.strategies.fetch.timeout", "10m"))) {
                ApiClient api = server.admin();
                String event = server.venues.list("london").slug();
                Map<String, String> config = Map.of("url", "http://" + host);
                api.startWithConfig("s", "impatient", event, config);

                JsonNode session =
                        api.awaitSession("s", now -> !now.get("positions").isEmpty());

                assertThat(session.at("/state/errors").valueStream().map(JsonNode::asText))
                        .hasSize(12)
                        .containsOnly("TimeoutError", "AbortError")
                        .startsWith("TimeoutError", "AbortError");
                await().atMost(ApiClient.PATIENCE).until(() -> hangUps.get() > 0 && hangUps.get() == connections.get());
                Path settings = Files.writeString(
                        server.dataDir.resolve("my.conf"), "isobar.strategies.fetch.allow = [\"" + host + "\"]");
                JsonNode replay = Cli.run("replay", "s", "--data", server.dataDir, "--config", settings, "--json")
                        .json();
                assertThat(replay.at("/orders/0/reason").asText())
                        .hasSize(36)
                        .isEqualTo(api.all("sessions/s/orders")
                                .getFirst()
                                .get("reason")
                                .asText());
            }
        }
    }
}
