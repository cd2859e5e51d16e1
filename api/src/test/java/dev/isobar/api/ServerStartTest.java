package dev.isobar.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.isobar.api.harness.Cli;
import dev.isobar.api.harness.TestServer;
import dev.isobar.core.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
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
    void aNodeRefusesToClusterOnSqlite(@TempDir Path folder) throws IOException {
        Path settings = Files.writeString(folder.resolve("node.conf"), "isobar.cluster.seed-nodes = \"127.0.0.1:1\"");

        assertThat(Cli.run("serve", "--data", folder, "--config", settings).error(2))
                .contains("SQLite", "ISOBAR_DB_URL");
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
