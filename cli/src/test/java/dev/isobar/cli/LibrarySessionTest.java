package dev.isobar.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isobar.actors.settings.Settings;
import dev.isobar.api.harness.ApiClient;
import dev.isobar.api.harness.TestServer;
import dev.isobar.cli.harness.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The two ways in which a strategy with libraries reaches a server. */
class LibrarySessionTest {
    private static Path writeProject(Path root, String library) throws IOException {
        Files.writeString(
                Files.createDirectories(root.resolve("node_modules/sizes")).resolve("index.js"), library);
        return Files.copy(
                Settings.home().resolve("api/src/test/resources/libraries/sized.mjs"),
                root.resolve("sized.ts"),
                StandardCopyOption.REPLACE_EXISTING);
    }

    private static void awaitSize(ApiClient api, String id, int size) {
        assertThat(api.awaitSession(
                                id,
                                session -> session.at("/state/size").isInt()
                                        && !session.get("node").isNull())
                        .at("/state/size")
                        .asInt())
                .isEqualTo(size);
    }

    @Test
    void aSessionKeepsTheLibraryThatItStartedWithUntilItIsReloaded() throws IOException {
        try (TestServer server = new TestServer()) {
            Path shared = server.dataDir.resolve("shared/strategies");
            String event = server.venues.list("london").slug();
            writeProject(shared, "exports.size = (n) => n * 10;");
            server.admin().start("old", "sized", event);

            writeProject(shared, "exports.size = (n) => n * 100;");
            server.restart();
            ApiClient api = server.admin();
            api.start("new", "sized", event);
            api.post("sessions/old/pause", null).expect(200);
            awaitSize(api, "old", 20);
            awaitSize(api, "new", 200);

            api.post("sessions/old/reload", Map.of()).expect(200);
            api.awaitSession("old", session -> session.at("/state/size").asInt() == 200);
        }
    }

    @Test
    void aLargeBundleIsSavedThroughTheApiAndRuns(@TempDir Path folder) throws IOException {
        Path strategy = writeProject(
                folder, "const table = '" + "x".repeat(1_000_000) + "'; exports.size = (n) => n + table.length;");
        Path bundle = folder.resolve("bundle.js");
        assertThat(Cli.run("bundle", strategy, bundle).exitCode()).isZero();

        try (TestServer server = new TestServer()) {
            ApiClient api = server.admin();
            api.send("PUT", "strategies/bundled", Map.of("source", Files.readString(bundle)))
                    .expect(201);
            api.start("paper", "bundled", server.venues.list("london").slug());

            awaitSize(api, "paper", 1_000_002);
            assertThat(api.send("PUT", "strategies/huge", Map.of("source", " ".repeat(3 << 20) + "export {};"))
                            .detail(413))
                    .contains("at most");
        }
    }
}
