package dev.isobar.cli;

import com.typesafe.config.Config;
import dev.isobar.actors.store.Database;
import dev.isobar.actors.store.OperationsStore;
import dev.isobar.api.strategies.StrategyCatalog;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say where a command finds its settings and data. */
final class Workspace {
    @Option(names = "--data", paramLabel = "DIR", description = "The data folder (default: ./data).")
    private Path dataDir = Path.of("data");

    @Mixin
    private ConfigOption configFile;

    private @Nullable Config config;

    Path dataDir() {
        return dataDir;
    }

    Config config() {
        if (config == null) {
            config = configFile.load();
        }
        return config;
    }

    Database openStore() {
        return Database.open(config().getString("isobar.store.url"), dataDir);
    }

    /** With the strategies saved through the API too, if there is a store. */
    StrategyCatalog strategies() {
        return strategies(_ -> {});
    }

    StrategyCatalog strategies(Consumer<Path> onLook) {
        return new StrategyCatalog(
                config(),
                dataDir,
                cacheDir(),
                user -> {
                    if (!Database.exists(config().getString("isobar.store.url"), dataDir)) {
                        return Map.of();
                    }
                    try (Database database = openStore()) {
                        return new OperationsStore(database).strategies(user);
                    }
                },
                onLook);
    }

    /** Outside the data folder, so that a one-off command leaves nothing behind where it is run. */
    static Path cacheDir() {
        String cacheHome = System.getenv("XDG_CACHE_HOME");
        // For a user without a home the JDK says "?", which would be a folder in the current one.
        String home = System.getProperty("user.home").replaceFirst("^\\?$", "/");
        return (cacheHome == null || cacheHome.isBlank() ? Path.of(home, ".cache") : Path.of(cacheHome))
                .resolve("isobar");
    }
}
