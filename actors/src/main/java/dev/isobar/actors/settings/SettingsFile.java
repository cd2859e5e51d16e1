package dev.isobar.actors.settings;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigIncludeContext;
import com.typesafe.config.ConfigIncluder;
import com.typesafe.config.ConfigIncluderFile;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigParseOptions;
import dev.isobar.core.BadInputException;
import dev.isobar.host.compile.CompileException;
import dev.isobar.host.compile.SourceText;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Parses a settings file, and those that it includes, in whatever encoding an editor saved them. */
public final class SettingsFile {
    private static final int MAX_BYTES = 16 << 20;
    private static final int MAX_DEPTH = 20;
    private static final Pattern ASSIGNMENT =
            Pattern.compile("(?<![\\w-])([a-z][\\w-]*+)\"?\\s*+[=:{]\\s*+(\\d++,\\d)?");

    private SettingsFile() {}

    /** The result is not resolved yet. */
    public static Config parse(Path file) {
        if (!Files.isRegularFile(file)) {
            throw new BadInputException(
                    "The settings file " + file + (Files.exists(file) ? " is not a file" : " does not exist"));
        }
        return parse(file, 0);
    }

    private static Config parse(Path file, int depth) {
        if (depth > MAX_DEPTH) {
            throw new BadInputException("The settings file " + file + " includes itself, or is included too deeply");
        }
        String text = read(file);
        try {
            return ConfigFactory.parseString(
                    text,
                    ConfigParseOptions.defaults()
                            .setSyntaxFromFilename(file.toString())
                            .setOriginDescription(file.toString())
                            .setIncluder(new Includer(file, depth, null)));
        } catch (ConfigException.Parse | ConfigException.BadPath malformed) {
            // The parser's message quotes the text that it stopped at, which can be a password.
            throw new BadInputException(explain(file, text, malformed));
        }
    }

    private static String read(Path file) {
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(MAX_BYTES + 1);
        } catch (IOException e) {
            throw new BadInputException("Cannot read the settings file " + file + " (" + e + ")", e);
        }
        if (bytes.length > MAX_BYTES) {
            throw new BadInputException("The settings file " + file + " is over " + (MAX_BYTES >> 20) + " MiB");
        }
        try {
            return SourceText.decode(file.toString(), bytes);
        } catch (CompileException codePage) {
            // A byte that is not UTF-8 does no harm in a comment. In a value it becomes U+FFFD, and that value is
            // refused.
            return new String(bytes, StandardCharsets.UTF_8);
        }
    }

    private static String explain(Path file, String text, ConfigException malformed) {
        int stoppedAt = malformed.origin() == null ? -1 : malformed.origin().lineNumber();
        List<String> lines = text.lines().limit(Math.max(0, stoppedAt)).toList();
        // A comma ends a value, so the parser stumbles only over what follows the rest of the number.
        if (String.valueOf(malformed.getMessage()).matches("(?s).*Key '\\d.*")) {
            for (int line = lines.size(); line > 0; line--) {
                Optional<MatchResult> grouped = assignments(lines.get(line - 1))
                        .filter(found -> found.group(2) != null)
                        .findFirst();
                if (grouped.isPresent()) {
                    return file + ":" + line + ": " + grouped.get().group(1)
                            + " has a comma in its number. Write it as in 2000 or 0.5";
                }
            }
        }
        List<String> keys = lines.isEmpty()
                ? List.of()
                : assignments(lines.getLast()).map(found -> found.group(1)).toList();
        return file + (stoppedAt > 0 ? ":" + stoppedAt : "") + ": the settings cannot be read"
                + (keys.isEmpty() ? " here" : " near " + String.join(", ", keys))
                + ". Write key = value, close every brace, bracket and quote, and put double quotes around a name or"
                + " value with signs such as : , @ $ & in it";
    }

    /** Only assignments to keys that Isobar knows, since any other word could be a secret. */
    private static Stream<MatchResult> assignments(String line) {
        return ASSIGNMENT.matcher(line).results().filter(found -> Schema.hasName(found.group(1)));
    }

    /** Finds files as HOCON does, and leaves the class path and URLs to the {@code standard} includer. */
    private record Includer(Path from, int depth, @Nullable ConfigIncluder standard)
            implements ConfigIncluder, ConfigIncluderFile {
        @Override
        public ConfigIncluder withFallback(ConfigIncluder fallback) {
            return new Includer(from, depth, fallback);
        }

        @Override
        public ConfigObject include(ConfigIncludeContext context, String name) {
            return parseAny(from.resolveSibling(name))
                    .orElseGet(() -> warnIfEmpty(
                            standard == null ? ConfigFactory.empty().root() : standard.include(context, name), name));
        }

        @Override
        public ConfigObject includeFile(ConfigIncludeContext context, File file) {
            return parseAny(file.toPath())
                    .orElseGet(() -> warnIfEmpty(
                            ConfigFactory.parseFileAnySyntax(file, context.parseOptions())
                                    .root(),
                            file.toString()));
        }

        private Optional<ConfigObject> parseAny(Path name) {
            return Stream.of("", ".conf", ".json", ".properties")
                    .map(extension -> Path.of(name + extension))
                    .filter(Files::isRegularFile)
                    .map(file -> parse(file, depth + 1).root())
                    .reduce(ConfigObject::withFallback);
        }

        /** HOCON lets an included file be absent. */
        private ConfigObject warnIfEmpty(ConfigObject included, String name) {
            if (included.isEmpty()) {
                LoggerFactory.getLogger(SettingsFile.class).warn("{} includes {}, which was not found", from, name);
            }
            return included;
        }
    }
}
