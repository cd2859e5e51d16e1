package dev.isobar.api.harness;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.isobar.actors.Folders;
import dev.isobar.actors.settings.Settings;
import dev.isobar.api.Server;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Map;

/** A server in this JVM, on a temporary folder, whose every service is the simulator. Its clients hold each reply against the OpenAPI document. */
public final class TestServer implements AutoCloseable {
    public final TestVenues venues = new TestVenues();
    public final Path dataDir = Folders.temporary("isobar-test");

    private final Config config;
    private Server server;

    public TestServer(Map<String, ?> settings) {
        this(settings, InputStream.nullInputStream());
    }

    /** On a copy of a SQLite database. An empty one is a new one. */
    public TestServer(Map<String, ?> settings, InputStream database) {
        try {
            Files.copy(database, dataDir.resolve("isobar.db"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        config = Settings.load(
                null,
                ConfigFactory.parseMap(settings)
                        .withFallback(venues.simulator().config())
                        .withFallback(ConfigFactory.parseResources("test-server.conf")));
        TestVenues.installStrategies(dataDir);
        server = Server.start(config, dataDir, 0);
    }

    public TestServer() {
        this(Map.of());
    }

    public Server server() {
        return server;
    }

    public Config config() {
        return config;
    }

    public ApiClient admin() {
        return as(ApiClient.ADMIN_TOKEN);
    }

    public ApiClient as(String token) {
        return new ApiClient(server.address(), token, OpenApiChecker.INSTANCE);
    }

    /** With a new token. */
    public ApiClient as(String user, String role) {
        return as(admin().post("tokens", Map.of("user", user, "role", role))
                .expect(201)
                .get("token")
                .asText());
    }

    public void restart() {
        restart(Map.of());
    }

    /** The changes last until the next restart. */
    public void restart(Map<String, ?> changes) {
        restart(changes, Clock.systemUTC());
    }

    public void restart(Map<String, ?> changes, Clock clock) {
        server.close();
        server = Server.start(ConfigFactory.parseMap(changes).withFallback(config), dataDir, 0, clock);
    }

    @Override
    public void close() {
        server.close();
        venues.close();
        Folders.delete(dataDir);
    }
}
