package dev.isobar.actors.settings;

import static dev.isobar.actors.settings.Setting.IT;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigList;
import dev.isobar.core.BadInputException;
import java.math.BigDecimal;
import java.net.URI;
import java.time.DateTimeException;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What one setting may be. */
interface Rule {
    /** Empty if the setting is right. */
    Stream<String> complaints(Setting setting);

    /** A value is wrong if the test fails or cannot read it. */
    static Rule value(String expected, Predicate<Config> test) {
        return setting -> {
            try {
                if (test.test(setting.alone())) {
                    return Stream.empty();
                }
            } catch (ConfigException | BadInputException | IllegalArgumentException | DateTimeException _) {
                // Their messages quote the value.
            }
            return Stream.of(setting.complaint("must be " + expected));
        };
    }

    static Rule text(String expected, Predicate<String> test) {
        Rule rule = value(expected, config -> test.test(config.getString(IT)));
        return setting -> setting.value().unwrapped() instanceof String text && text.contains("\uFFFD")
                ? Stream.of(setting.complaint("has a character that is not UTF-8. Save the file as UTF-8"))
                : rule.complaints(setting);
    }

    static Rule text() {
        return text("text", any -> true);
    }

    static Rule oneOf(List<String> words) {
        return text("one of " + String.join(", ", words), words::contains);
    }

    static Rule flag() {
        return text("true or false", Rule::isFlag);
    }

    /** As HOCON spells one. */
    static boolean isFlag(String text) {
        return text.matches("true|false|on|off|yes|no");
    }

    static Rule number(String expected, Predicate<BigDecimal> test) {
        return text(
                expected + ", written without separators or units", text -> test.test(new BigDecimal(text.strip())));
    }

    static Rule between(long min, long max) {
        return number("a number from " + min + " to " + max, number -> isWithin(number, min, max));
    }

    static Rule whole(long min, long max) {
        return number(
                "a whole number " + (max == Long.MAX_VALUE ? "of " + min + " or more" : "from " + min + " to " + max),
                number -> isWithin(number, min, max)
                        && number.stripTrailingZeros().scale() <= 0);
    }

    private static boolean isWithin(BigDecimal number, long min, long max) {
        return number.compareTo(BigDecimal.valueOf(min)) >= 0 && number.compareTo(BigDecimal.valueOf(max)) <= 0;
    }

    static Rule duration(String range, Predicate<Duration> test) {
        return value(
                "a duration " + range + ", such as 500ms, 30s, 5m or 2h", config -> test.test(config.getDuration(IT)));
    }

    static Rule size(String range, long minBytes, long maxBytes) {
        return value(
                "a size " + range + ", with a unit such as KiB or MiB",
                config -> config.getBytes(IT) >= minBytes && config.getBytes(IT) <= maxBytes);
    }

    /** {@code scheme} is the one without TLS. */
    static Rule url(String scheme, boolean mayBeEmpty) {
        return text("a URL that starts with " + scheme + ":// or " + scheme + "s://", text -> {
            if (text.isBlank()) {
                return mayBeEmpty;
            }
            URI url = URI.create(text.strip());
            return url.getAuthority() != null && String.valueOf(url.getScheme()).matches(scheme + "s?");
        });
    }

    static Rule listOf(Rule item) {
        return setting -> {
            ConfigList items;
            try {
                items = setting.alone().getList(IT);
            } catch (ConfigException _) {
                return Stream.of(setting.complaint("must be a list in square brackets"));
            }
            return IntStream.range(0, items.size())
                    .mapToObj(index -> setting.child(Integer.toString(index), items.get(index)))
                    .flatMap(item::complaints);
        };
    }

    /** A section whose keys the user chooses. */
    static Rule mapOf(Rule entry) {
        return setting -> setting.isSection()
                ? setting.children().flatMap(entry::complaints)
                : Stream.of(setting.complaint("must be a section in braces"));
    }

    default Rule orNull() {
        return setting -> setting.isNull() ? Stream.empty() : complaints(setting);
    }
}
