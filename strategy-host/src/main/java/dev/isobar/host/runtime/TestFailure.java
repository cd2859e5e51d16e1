package dev.isobar.host.runtime;

import dev.isobar.core.strategy.StrategyCrash;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Why a test failed.
 *
 * @param places the stack as {@code file.ts:line:column}, innermost first, without Isobar's own modules
 */
public record TestFailure(String message, List<String> places) {
    private static final Pattern FRAME = Pattern.compile("(?m)^ +at (?:[^(\\n]*\\((.+:\\d+:\\d+)\\)|(.+:\\d+:\\d+))$");

    /** How {@code LinkedCode} ends the first line of a crash. */
    private static final Pattern CAUSE = Pattern.compile("(.*) (?:at (.+:\\d+:\\d+)|in .+)");

    private static final Pattern HOSTS_OWN = Pattern.compile("#.*|isobar-.*\\.mjs:.*");

    public static TestFailure of(StrategyCrash crash) {
        String report = String.valueOf(crash.getMessage());
        String head = report.lines().findFirst().orElse("");
        Matcher cause = CAUSE.matcher(head);
        if (!cause.matches()) {
            return new TestFailure(report, List.of());
        }
        List<String> places = placesIn(report.substring(head.length()));
        return new TestFailure(cause.group(1), places.isEmpty() ? placesIn(" at " + cause.group(2)) : places);
    }

    static List<String> placesIn(String stack) {
        return FRAME.matcher(stack)
                .results()
                .map(frame -> frame.group(1) != null ? frame.group(1) : frame.group(2))
                .filter(HOSTS_OWN.asMatchPredicate().negate())
                .toList();
    }
}
