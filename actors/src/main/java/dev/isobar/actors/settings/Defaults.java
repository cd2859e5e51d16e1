package dev.isobar.actors.settings;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigResolveOptions;
import com.typesafe.config.ConfigResolver;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The files of conf/ as this release was built with them. */
public final class Defaults {
    private static final Config UNRESOLVED = ConfigFactory.parseResources(Defaults.class, "/isobar.conf");
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{\\?\"?(ISOBAR_\\w+)");

    private Defaults() {}

    public static Config unresolved() {
        return UNRESOLVED;
    }

    /** Whatever the environment says. */
    static Config values() {
        return UNRESOLVED.resolve(ConfigResolveOptions.noSystem());
    }

    /** The environment variables that the defaults refer to. */
    static Set<String> variables() {
        return VARIABLE.matcher(UNRESOLVED.root().render(ConfigRenderOptions.concise()))
                .results()
                .map(found -> found.group(1))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    static Optional<String> variableOf(String path) {
        Config named = UNRESOLVED.resolve(ConfigResolveOptions.noSystem().appendResolver(new OwnNames()));
        return named.hasPath(path)
                ? Optional.of(String.valueOf(named.getAnyRef(path))).filter(variables()::contains)
                : Optional.empty();
    }

    /** Gives each variable its own name as its value. */
    private static final class OwnNames implements ConfigResolver {
        @Override
        public ConfigValue lookup(String variable) {
            return ConfigValueFactory.fromAnyRef(variable);
        }

        @Override
        public ConfigResolver withFallback(ConfigResolver fallback) {
            return this;
        }
    }
}
