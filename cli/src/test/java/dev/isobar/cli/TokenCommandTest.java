package dev.isobar.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isobar.api.harness.ApiClient;
import dev.isobar.api.harness.TestServer;
import dev.isobar.cli.harness.Cli;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class TokenCommandTest {
    @AutoClose
    private final TestServer server = new TestServer();

    @Test
    void aTokenIsStoredHashedAndRevokingItEndsItsStreams() throws IOException {
        Cli made = Cli.run("token", "create", "--user", "cleo", "--role", "viewer", "--data", server.dataDir);
        ApiClient cleo = server.as(made.out().strip());
        String id = server.admin().all("tokens").stream()
                .filter(token -> token.get("user").asText().equals("cleo"))
                .findFirst()
                .orElseThrow()
                .get("id")
                .asText();

        try (Stream<String> overview = cleo.lines("overview/stream")) {
            assertThat(Cli.run("token", "revoke", id, "--data", server.dataDir).exitCode())
                    .isZero();
            assertThat(overview.count()).isLessThan(1_000);
        }
        cleo.get("me").expect(401);
        assertThat(Cli.run("token", "list", "--data", server.dataDir).out())
                .containsPattern(id + " +cleo +viewer +paper .* revoked")
                .doesNotContain(cleo.token());
        assertThat(Files.readString(server.dataDir.resolve("isobar.db-wal"), StandardCharsets.ISO_8859_1))
                .contains("cleo")
                .doesNotContain(cleo.token());
    }
}
