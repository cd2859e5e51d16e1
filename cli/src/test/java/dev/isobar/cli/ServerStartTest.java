package dev.isobar.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.isobar.api.Server;
import dev.isobar.api.harness.TestServer;
import dev.isobar.api.harness.TestVenues;
import dev.isobar.cli.harness.Cli;
import dev.isobar.cli.harness.NodeProcess;
import dev.isobar.core.BadInputException;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ServerStartTest {
    @Test
    void aSecondServerRefusesADataFolderOrAPortInUse(@TempDir Path otherFolder) {
        try (TestServer first = new TestServer()) {
            assertThatThrownBy(() -> Server.start(first.config(), first.dataDir, 0))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("is in use");
            assertThatThrownBy(() -> Server.start(
                            first.config(),
                            otherFolder,
                            first.server().address().getPort()))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("--port");
        }
    }

    @Test
    void withAKeyThePortSpeaksHttps(@TempDir Path folder) throws Exception {
        Path key = folder.resolve("key.p12");
        new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "keytool")
                                .toString(),
                        "-genkeypair",
                        "-keyalg",
                        "EC",
                        "-dname",
                        "CN=isobar",
                        "-ext",
                        "san=ip:127.0.0.1",
                        "-keystore",
                        key.toString(),
                        "-storepass",
                        "for-tests")
                .start()
                .waitFor();
        TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(KeyStore.getInstance(key.toFile(), "for-tests".toCharArray()));
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(null, trust.getTrustManagers(), null);

        try (TestServer server = new TestServer(
                        Map.of("isobar.http.tls.key-store", key.toString(), "isobar.http.tls.password", "for-tests"));
                HttpClient client = HttpClient.newBuilder().sslContext(tls).build()) {
            assertThat(server.server().address()).hasScheme("https");
            assertThat(client.send(
                                    HttpRequest.newBuilder(
                                                    server.server().address().resolve("/healthz"))
                                            .build(),
                                    HttpResponse.BodyHandlers.discarding())
                            .statusCode())
                    .isEqualTo(200);
        }
    }

    @Test
    void aNodeRefusesToClusterOnSqlite(@TempDir Path folder) throws IOException {
        Path settings = Files.writeString(folder.resolve("node.conf"), "isobar.cluster.seed-nodes = \"127.0.0.1:1\"");

        assertThat(Cli.run("serve", "--data", folder, "--config", settings).error(2))
                .contains("SQLite", "ISOBAR_DB_URL");
    }

    @Test
    @Tag("multi-jvm")
    void aWrongVariableOrSystemPropertyIsNamed(@TempDir Path folder) {
        try (TestVenues venues = new TestVenues();
                NodeProcess node = new NodeProcess(
                        folder,
                        venues.simulator(),
                        List.of("-Disobar.terminal=true", "-Disobar.sessions.store-retyr=1s"),
                        Map.of("ISOBAR_LIVE", "maybe"))) {
            assertThat(node.start().awaitExit()).isEqualTo(2);
            assertThat(node.log().lines())
                    .containsExactly(
                            "error: 2 settings are wrong:",
                            "  ISOBAR_LIVE: isobar.live must be true or false",
                            "  system properties: isobar.sessions.store-retyr is not a setting. Did you mean isobar.sessions.store-retry?");
        }
    }

    @Test
    void withoutAConfiguredTokenTheFirstIsMadeOnceAndKept() {
        try (TestServer server = new TestServer(Map.of("isobar.http.admin-token", ""))) {
            String token = server.server().tokens().issueFirst().orElseThrow();
            server.restart();

            assertThat(server.server().tokens().issueFirst()).isEmpty();
            server.as(token).get("sessions").expect(200);
        }
    }
}
