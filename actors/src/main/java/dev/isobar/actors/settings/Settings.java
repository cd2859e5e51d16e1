package dev.isobar.actors.settings;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import dev.isobar.core.BadInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Loads the settings. The later wins: the defaults in conf/, the environment, the user's file, system properties, overrides. */
public final class Settings {
    private Settings() {}

    /** Throws {@link BadInputException} for a key that is unknown, or a value that its key cannot have. */
    public static Config load(@Nullable Path file, Config overrides) {
        try {
            Path installed = home().resolve("conf/isobar.conf");
            Config usersFile = file == null ? ConfigFactory.empty() : SettingsFile.parse(file);
            Config libraries = ConfigFactory.defaultReferenceUnresolved();
            Config layers = overrides
                    .withFallback(ConfigFactory.systemProperties())
                    .withFallback(usersFile)
                    .withFallback(Files.exists(installed) ? SettingsFile.parse(installed) : ConfigFactory.empty())
                    .withFallback(Defaults.unresolved())
                    .withFallback(libraries);
            return SettingsCheck.resolve(layers, usersFile, libraries);
        } catch (ConfigException e) {
            throw new BadInputException("Bad settings: " + e.getMessage(), e);
        }
    }

    /** The defaults, for an actor system that is no member of any cluster and opens no port for one. */
    public static Config local() {
        return local(null);
    }

    public static Config local(@Nullable Path file) {
        // Pekko's threads would race to start the logging, and SLF4J would complain of it on stderr.
        LoggerFactory.getILoggerFactory();
        return load(file, ConfigFactory.parseMap(Map.of("pekko.actor.provider", "local")));
    }

    /** The folder that holds {@code strategies/} and {@code conf/}. The launcher names it. */
    public static Path home() {
        return Path.of(System.getProperty("isobar.home", "."));
    }
}
