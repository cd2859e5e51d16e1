package dev.isobar.api.cli;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.isobar.actors.Settings;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where a command finds its settings and data. */
final class Workspace {
    @Option(names = "--data", paramLabel = "DIR", description = "The data folder (default: ./data).")
    private Path dataDir = Path.of("data");

    @Option(names = "--config", paramLabel = "FILE", description = "A HOCON file whose keys replace those in conf/.")
    private @Nullable Path configFile;

    Path dataDir() {
        return dataDir;
    }

    Config config() {
        return Settings.load(configFile, ConfigFactory.empty());
    }

    /** Outside the data folder, so that a one-off command leaves nothing behind where it is run. */
    static Path cacheDir() {
        String cacheHome = System.getenv("XDG_CACHE_HOME");
        return (cacheHome == null || cacheHome.isBlank()
                        ? Path.of(System.getProperty("user.home"), ".cache")
                        : Path.of(cacheHome))
                .resolve("isobar");
    }
}
