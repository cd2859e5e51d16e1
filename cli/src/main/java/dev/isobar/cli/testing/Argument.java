package dev.isobar.cli.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigValueFactory;
import dev.isobar.core.BadInputException;
import dev.isobar.core.Spelling;
import dev.isobar.feeds.Values;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A value from a test. Each getter throws a {@link BadInputException} that names it and says what would do. */
record Argument(String name, JsonNode json) {
    private static final long MAX_SHARES = 1_000_000_000;
    private static final Duration MAX_DURATION = Duration.ofDays(3660);

    /** Null and undefined both count as left out. */
    Optional<Argument> given() {
        return json.isMissingNode() || json.isNull() ? Optional.empty() : Optional.of(this);
    }

    String text() {
        require(json.isTextual(), "a string");
        return json.textValue();
    }

    boolean flag() {
        require(json.isBoolean(), "true or false");
        return json.booleanValue();
    }

    double number() {
        require(json.isNumber(), "a number");
        return json.doubleValue();
    }

    double number(long min, long max) {
        require(json.isNumber() && number() >= min && number() <= max, "a number from " + min + " to " + max);
        return number();
    }

    double cents() {
        require(json.isNumber() && number() >= 0 && number() <= 100, "cents from 0 to 100");
        return number();
    }

    double shares() {
        return number(0, MAX_SHARES);
    }

    double degrees() {
        return number(-200, 200);
    }

    int count() {
        require(json.isIntegralNumber() && json.canConvertToInt() && json.intValue() >= 0, "a whole number from 0 up");
        return json.intValue();
    }

    long timeMs() {
        require(json.isIntegralNumber() && json.canConvertToLong(), "a time in epoch milliseconds");
        return json.longValue();
    }

    /** The known word that it is, whatever its case, so that a Java constant's name will do too. */
    String word(String... known) {
        String plain = json.asText().replace('_', '-');
        return Stream.of(known)
                .filter(word -> json.isTextual() && word.equalsIgnoreCase(plain))
                .findFirst()
                .orElseThrow(() -> mistake("one of " + String.join(", ", known)));
    }

    <E extends Enum<E>> E constant(Class<E> type, Function<E, String> spelling) {
        List<E> constants = List.of(type.getEnumConstants());
        List<String> words = constants.stream().map(spelling).toList();
        return constants.get(words.indexOf(word(words.toArray(String[]::new))));
    }

    Duration duration() {
        String expected = "milliseconds, or a time such as \"5m\", \"1h30m\" or \"PT5M\", from 0 to 10 years";
        Duration time =
                json.isNumber() ? Duration.ofMillis(Math.round(number())) : parsed(expected, Argument::duration);
        require(!time.isNegative() && time.compareTo(MAX_DURATION) <= 0, expected);
        return time;
    }

    /** But for ISO 8601, each part is spelt as in the settings. */
    private static Duration duration(String text) {
        if (text.toUpperCase(Locale.ROOT).startsWith("P")) {
            return Duration.parse(text);
        }
        List<String> parts = List.of(text.strip().split("(?<=[a-z]) *(?=\\d)", -1));
        if (parts.size() > 1 && !parts.getLast().matches(".*[a-z]")) {
            throw new DateTimeException("The last part has no unit");
        }
        return parts.stream()
                .map(part -> ConfigValueFactory.fromAnyRef(part.replaceFirst("min$", "m"))
                        .atKey("time")
                        .getDuration("time"))
                .reduce(Duration.ZERO, Duration::plus);
    }

    LocalTime timeOfDay() {
        return parsed("a time of day such as \"07:30\"", text -> LocalTime.parse(text.replaceFirst("^(\\d:)", "0$1")));
    }

    /** A JavaScript date arrives as its time in UTC. */
    LocalDate day() {
        return parsed("a day such as \"2026-06-02\"", text -> LocalDate.parse(text.replaceFirst("T.*Z$", "")));
    }

    private <T> T parsed(String expected, Function<String, T> parser) {
        require(json.isTextual(), expected);
        try {
            return parser.apply(json.textValue());
        } catch (DateTimeException | ConfigException | ArithmeticException e) {
            throw mistake(expected);
        }
    }

    List<Argument> items() {
        require(json.isArray(), "a list");
        return IntStream.range(0, json.size())
                .mapToObj(index -> new Argument(name + "[" + index + "]", json.get(index)))
                .toList();
    }

    String[] texts() {
        return items().stream().map(Argument::text).toArray(String[]::new);
    }

    /** A list, or a single item without one. */
    List<Argument> oneOrMore() {
        List<Argument> all = json.isArray() ? items() : List.of(this);
        require(!all.isEmpty(), "one or more values");
        return all;
    }

    Argument object() {
        require(json.isObject(), "an object");
        return this;
    }

    /** An object with no other fields. A misspelt one that was ignored would leave a test that proves nothing. */
    Argument withFields(String... known) {
        object().json.fieldNames().forEachRemaining(field -> {
            if (!List.of(known).contains(field)) {
                throw new BadInputException(name + " has the unknown field \"" + Values.excerpt(field) + "\". "
                        + advice(field, List.of(known)));
            }
        });
        return this;
    }

    Argument field(String field) {
        return new Argument(name + "." + field, object().json.path(field));
    }

    private static String advice(String word, Collection<String> known) {
        return Spelling.closest(word, known)
                .map(meant -> "Did you mean \"" + meant + "\"?")
                .orElse("Its fields are " + String.join(", ", known));
    }

    void require(boolean holds, String expected) {
        if (!holds) {
            throw mistake(expected);
        }
    }

    private BadInputException mistake(String expected) {
        return new BadInputException(name + " must be " + expected + ", and is "
                + (given().isEmpty() ? "missing" : Values.excerpt(json.toString())));
    }
}
