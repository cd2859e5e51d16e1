package dev.isobar.core.weather;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads and writes labels such as {@code 80-81°F}, {@code -1°C} and {@code 19°C or higher}. */
public final class BracketLabel {
    private static final String DEGREES = "(-?\\d{1,3}) ?[°º˚]? ?([CF])?";
    private static final Pattern LABEL = Pattern.compile(
            DEGREES + "(?: ?(?:-|TO) ?" + DEGREES + "| ?OR (?:(BELOW|LOWER|LESS)|(HIGHER|ABOVE|MORE)))?");

    private BracketLabel() {}

    /**
     * The bracket that a label names, or null if it names none.
     *
     * @param assumed the unit of a label that states none
     */
    public static @Nullable Bracket parse(String label, @Nullable TemperatureUnit assumed) {
        Matcher parts = LABEL.matcher(label.replaceAll("[\\p{Pd}−]", "-")
                .replace("℃", "°C")
                .replace("℉", "°F")
                .replaceAll("[\\s\\h]+", " ")
                .strip()
                .toUpperCase(Locale.ROOT));
        if (!parts.matches()) {
            return null;
        }
        String stated = parts.group(4) != null ? parts.group(4) : parts.group(2);
        TemperatureUnit unit = stated == null ? assumed : TemperatureUnit.valueOf(stated);
        int low = Integer.parseInt(parts.group(1));
        int high = parts.group(3) == null ? low : Integer.parseInt(parts.group(3));
        if (unit == null
                || high < low
                || (parts.group(2) != null && !parts.group(2).equals(stated))) {
            return null;
        }
        return new Bracket(parts.group(5) == null ? low : null, parts.group(6) == null ? high : null, unit);
    }

    /** The label as Polymarket spells it. */
    public static String of(Bracket bracket) {
        String unit = "°" + bracket.unit();
        if (bracket.low() == null) {
            return bracket.high() + unit + " or below";
        }
        if (bracket.high() == null) {
            return bracket.low() + unit + " or higher";
        }
        return bracket.low().equals(bracket.high())
                ? bracket.low() + unit
                : bracket.low() + "-" + bracket.high() + unit;
    }
}
