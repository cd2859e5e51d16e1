package dev.isobar.actors.settings;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import com.typesafe.config.ConfigValueType;
import dev.isobar.core.BadInputException;
import dev.isobar.core.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/** Finds every mistake in the settings at once, so that none is ignored, or found by the first request that needs it. */
public final class SettingsCheck {
    private static final int MAX_SHOWN = 20;
    private static final String DISPATCHER = "isobar.strategy-dispatcher";
    private static final String VARIABLE_PREFIX = "ISOBAR_";

    /** System properties of the launcher and the build, which are no settings. */
    private static final List<String> OWN_PROPERTIES = List.of("isobar.home", "isobar.terminal", "isobar.shared");

    /** Read by the launcher or the logging, and not through the settings. */
    private static final Set<String> OTHER_VARIABLES =
            Set.of("ISOBAR_LOG_LEVEL", "ISOBAR_LOG_FORMAT", "ISOBAR_ALWAYS_COMPILE", "ISOBAR_NO_START_UP_CACHE");

    private SettingsCheck() {}

    /**
     * Returns the settings ready for use, or throws {@link BadInputException}, naming each wrong key and where it was set.
     *
     * @param layers the settings from every source
     * @param usersFile as it was parsed
     * @param libraries the defaults of Pekko and the like, whose keys are theirs to check
     */
    public static Config resolve(Config layers, Config usersFile, Config libraries) {
        Config settings;
        try {
            settings = withFlagsInLowerCase(layers.resolve());
        } catch (ConfigException.UnresolvedSubstitution unresolved) {
            // Pekko's keys refer to Isobar's, so the cause may be a value that was put in the place of a section.
            require(layers.withoutPath("pekko").resolve(), usersFile, libraries);
            throw unresolved;
        }
        require(settings, usersFile, libraries);
        return settings;
    }

    /** HOCON knows no {@code True}, which is how many tools write it. */
    private static Config withFlagsInLowerCase(Config settings) {
        Config lowered = settings;
        for (String path : Schema.flags()) {
            if (settings.hasPath(path) && settings.getAnyRef(path) instanceof String word) {
                lowered = lowered.withValue(
                        path,
                        ConfigValueFactory.fromAnyRef(word.strip().toLowerCase(Locale.ROOT))
                                .withOrigin(settings.getValue(path).origin()));
            }
        }
        return lowered;
    }

    private static void require(Config settings, Config usersFile, Config libraries) {
        Setting isobar =
                new Setting(List.of(Schema.ROOT), ownKeys(settings, libraries).getValue(Schema.ROOT));
        List<String> complaints = Stream.concat(
                        misplaced(settings, usersFile, libraries), Schema.ISOBAR.complaints(isobar))
                .toList();
        if (complaints.size() == 1) {
            throw new BadInputException(complaints.getFirst());
        } else if (!complaints.isEmpty()) {
            throw new BadInputException(complaints.size() + " settings are wrong"
                    + (complaints.size() > MAX_SHOWN ? ". The first " + MAX_SHOWN + ":" : ":")
                    + complaints.stream()
                            .limit(MAX_SHOWN)
                            .map(complaint -> "\n  " + complaint)
                            .collect(Collectors.joining()));
        }
    }

    private static Config ownKeys(Config settings, Config libraries) {
        List<String> foreign = new ArrayList<>(OWN_PROPERTIES);
        foreign.removeIf(property -> System.getProperty(property) == null);
        // The dispatcher takes any key of Pekko's own.
        Stream.of("pekko.actor.default-dispatcher", "pekko.actor.default-mailbox")
                .flatMap(section -> libraries.getObject(section).keySet().stream())
                .map(key -> DISPATCHER + "." + ConfigUtil.joinPath(key))
                .filter(path -> !Defaults.unresolved().hasPath(path))
                .forEach(foreign::add);
        Config own = settings;
        for (String path : foreign) {
            own = own.withoutPath(path);
        }
        return own;
    }

    /** What a file has outside {@code isobar}. A library's section is fine, and so is a value that another refers to. */
    private static Stream<String> misplaced(Config settings, Config usersFile, Config libraries) {
        // In the merged settings, the launcher's system properties would hide this mistake.
        ConfigValue isobar = usersFile.isResolved() ? usersFile.root().get(Schema.ROOT) : null;
        if (isobar != null && isobar.valueType() != ConfigValueType.OBJECT) {
            return Schema.ISOBAR.complaints(new Setting(List.of(Schema.ROOT), isobar));
        }
        Set<String> names = new TreeSet<>(usersFile.root().keySet());
        names.remove(Schema.ROOT);
        names.removeAll(libraries.root().keySet());
        if (names.isEmpty()) {
            return Stream.empty();
        }
        names.removeAll(Defaults.variables());
        String source = usersFile.root().render(ConfigRenderOptions.concise());
        names.removeIf(name -> Pattern.compile("\\$\\{\\??\"?" + Pattern.quote(name) + "\"?[.}]")
                .matcher(source)
                .find());
        List<String> complaints = new ArrayList<>();
        for (String name : names) {
            if (settings.root().containsKey(name)) {
                Setting leaf = new Setting(List.of(name), settings.root().get(name)).firstLeaf();
                meant(leaf.keys())
                        .ifPresentOrElse(
                                path -> complaints.add(leaf.complaint("is not a setting. Did you mean " + path + "?")),
                                () -> warn(leaf.complaint("is not used: Isobar's settings begin with isobar.")));
            }
        }
        return complaints.stream();
    }

    /** For keys whose first should have been {@code isobar}, or should have come after it. */
    private static Optional<String> meant(List<String> keys) {
        List<String> rest = keys.subList(1, keys.size());
        Set<String> sections = Schema.ISOBAR.rules().keySet();
        if (Spelling.closest(keys.getFirst(), List.of(Schema.ROOT)).isPresent()) {
            return Optional.of(under(List.of(Schema.ROOT), rest));
        }
        // In quotes, a whole path is a single key.
        if (keys.getFirst().startsWith(Schema.ROOT + ".")) {
            return Optional.of(String.join(".", keys) + ", without the quotes");
        }
        return Spelling.closest(keys.getFirst(), sections)
                .map(section -> under(List.of(Schema.ROOT, section), rest))
                .or(() -> Schema.placeOf(keys))
                .or(() -> Spelling.closest(keys.getFirst(), Defaults.variables()))
                // A single word, such as port, could be any program's.
                .or(() -> String.join(".", rest).matches("\\w*") ? Optional.empty() : Schema.placeOf(rest));
    }

    private static String under(List<String> first, List<String> rest) {
        return ConfigUtil.joinPath(Stream.concat(first.stream(), rest.stream()).toList());
    }

    /** The environment is shared with other programs, so a name that looks misspelt is only worth a warning. */
    public static List<String> doubtfulVariables(Set<String> environment) {
        List<String> known = Stream.concat(Defaults.variables().stream(), OTHER_VARIABLES.stream())
                .map(name -> name.substring(VARIABLE_PREFIX.length()))
                .toList();
        return environment.stream()
                .filter(name -> name.startsWith(VARIABLE_PREFIX))
                .sorted()
                .map(name -> name.substring(VARIABLE_PREFIX.length()))
                .filter(name -> !known.contains(name))
                .flatMap(name -> Spelling.closest(name, known).stream()
                        .map(meant -> "Isobar does not read " + VARIABLE_PREFIX + name + ". Did you mean "
                                + VARIABLE_PREFIX + meant + "?"))
                .toList();
    }

    private static void warn(String warning) {
        LoggerFactory.getLogger(SettingsCheck.class).warn("{}", warning);
    }
}
