package dev.isobar.actors;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigParseOptions;
import dev.isobar.core.BadInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Loads the settings. The later wins: the defaults in conf/, the environment, the user's file, system properties, overrides. */
public final class Settings {
    private Settings() {}

    public static Config load(@Nullable Path file, Config overrides) {
        try {
            return overrides
                    .withFallback(ConfigFactory.systemProperties())
                    .withFallback(file == null ? ConfigFactory.empty() : parse(file))
                    .withFallback(ConfigFactory.parseFile(
                            home().resolve("conf/isobar.conf").toFile()))
                    .withFallback(
                            Files.exists(home().resolve("conf/isobar.conf"))
                                    ? ConfigFactory.empty()
                                    : ConfigFactory.parseResources("isobar.conf"))
                    .withFallback(ConfigFactory.defaultReferenceUnresolved())
                    .resolve();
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

    private static Config parse(Path file) {
        if (!Files.isRegularFile(file)) {
            throw new BadInputException("The settings file " + file + " does not exist");
        }
        return ConfigFactory.parseFile(
                file.toFile(), ConfigParseOptions.defaults().setAllowMissing(false));
    }

    /** The folder that holds {@code strategies/} and {@code conf/}. The launcher names it. */
    public static Path home() {
        return Path.of(System.getProperty("isobar.home", "."));
    }
}
