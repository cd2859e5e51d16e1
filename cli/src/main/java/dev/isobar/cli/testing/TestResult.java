package dev.isobar.cli.testing;

import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;

/**
 * What became of one test, or of a file that could not be loaded. Paths are as the user would type them.
 *
 * @param place {@code file.test.ts:line:column} of the test, or the file alone
 * @param output what it and its strategies logged, kept only if it failed
 */
record TestResult(String file, String name, String place, Duration time, Outcome outcome, List<Output> output) {
    sealed interface Outcome {}

    record Passed(List<String> warnings) implements Outcome {}

    record Ignored() implements Outcome {}

    /** {@code places} is the stack, innermost first. */
    record Failed(String message, List<String> places) implements Outcome {
        String withStack() {
            return places.stream().map(place -> "\n    at " + place).collect(Collectors.joining("", message, ""));
        }
    }

    record Output(String title, List<String> lines) {}

    /** Empty if nothing was logged. */
    String outputText() {
        return output.stream()
                .filter(part -> !part.lines().isEmpty())
                .map(part -> "------- " + part.title() + " -------\n" + String.join("\n", part.lines()) + "\n")
                .collect(Collectors.joining());
    }

    static long count(List<TestResult> results, Class<? extends Outcome> kind) {
        return results.stream()
                .map(TestResult::outcome)
                .filter(kind::isInstance)
                .count();
    }
}
