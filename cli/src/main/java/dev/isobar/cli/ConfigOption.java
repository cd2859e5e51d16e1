package dev.isobar.cli;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.isobar.actors.settings.Settings;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

final class ConfigOption {
    @Option(names = "--config", paramLabel = "FILE", description = "A HOCON file whose keys replace those in conf/.")
    private @Nullable Path file;

    Config load() {
        return Settings.load(file, ConfigFactory.empty());
    }

    /** For an actor system that joins no cluster. */
    Config local() {
        return Settings.local(file);
    }
}
