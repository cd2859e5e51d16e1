package dev.isobar.cli.testing;

import com.github.difflib.DiffUtils;
import com.github.difflib.UnifiedDiffUtils;
import java.util.List;
import java.util.stream.Collectors;

/** The difference between two texts, for a failed assertion. */
final class LineDiff {
    private static final int CONTEXT_LINES = 8;

    /** Comparing costs the square of this at worst. */
    private static final int MAX_LINES = 1_000;

    private LineDiff() {}

    static String of(String actual, String expected) {
        List<String> left = actual.lines().toList();
        List<String> right = expected.lines().toList();
        int alike = 0;
        while (alike < Math.min(left.size(), right.size()) && left.get(alike).equals(right.get(alike))) {
            alike++;
        }
        int from = Math.max(0, alike - CONTEXT_LINES);
        List<String> shown = window(left, from);
        String hunks =
                UnifiedDiffUtils.generateUnifiedDiff(
                                "", "", shown, DiffUtils.diff(shown, window(right, from)), CONTEXT_LINES)
                        .stream()
                        // Two names of files, and the head of the first hunk.
                        .skip(3)
                        .map(line -> line.startsWith("@@") ? "    …" : line.charAt(0) + "   " + line.substring(1))
                        .collect(Collectors.joining("\n"));
        boolean isCut = Math.max(left.size(), right.size()) > from + MAX_LINES;
        return "    [Diff] - actual, + expected\n\n"
                + (from > 0 ? "    … " + from + " lines are the same\n" : "")
                + hunks
                + (isCut ? "\n    … only " + MAX_LINES + " lines are compared here" : "")
                + "\n";
    }

    private static List<String> window(List<String> lines, int from) {
        return lines.subList(from, Math.min(lines.size(), from + MAX_LINES));
    }
}
