package dev.isobar.cli.testing;

import dev.isobar.cli.testing.TestResult.Failed;
import dev.isobar.cli.testing.TestResult.Ignored;
import dev.isobar.cli.testing.TestResult.Passed;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** A line for each test as it ends, and then each failure in full, and the totals. */
final class ConsoleReport {
    private final Consumer<String> out;

    ConsoleReport(Consumer<String> out) {
        this.out = out;
    }

    void file(String path, int tests) {
        out.accept("running " + tests + (tests == 1 ? " test" : " tests") + " from " + path);
    }

    void unloadable(String path) {
        out.accept("loading " + path + " ... FAILED");
    }

    void test(TestResult test) {
        String line = name(test) + " ... ";
        switch (test.outcome()) {
            case Ignored _ -> out.accept(line + "ignored");
            case Failed _ -> out.accept(line + "FAILED (" + time(test.time()) + ")");
            case Passed(List<String> warnings) -> {
                out.accept(line + "ok (" + time(test.time()) + ")");
                warnings.forEach(warning -> out.accept("  warning: " + warning));
            }
        }
    }

    void summary(List<TestResult> results, int filteredOut, Duration time) {
        List<TestResult> failures = results.stream()
                .filter(test -> test.outcome() instanceof Failed)
                .toList();
        if (!failures.isEmpty()) {
            out.accept("\nERRORS");
            for (TestResult test : failures) {
                out.accept("\n" + heading(test) + "\nerror: " + ((Failed) test.outcome()).withStack());
                if (!test.outputText().isEmpty()) {
                    out.accept(test.outputText().stripTrailing());
                }
            }
            out.accept("\nFAILURES\n");
            failures.forEach(test -> out.accept(heading(test)));
        }
        long ignored = TestResult.count(results, Ignored.class);
        out.accept("\n%s | %d passed | %d failed%s%s (%s)"
                .formatted(
                        failures.isEmpty() ? "ok" : "FAILED",
                        TestResult.count(results, Passed.class),
                        failures.size(),
                        ignored == 0 ? "" : " | " + ignored + " ignored",
                        filteredOut == 0 ? "" : " | " + filteredOut + " filtered out",
                        time(time)));
    }

    private static String heading(TestResult test) {
        return name(test) + " => " + test.place();
    }

    /** On one line, so that a name cannot pass for the result of another test. */
    private static String name(TestResult test) {
        return test.name().replace("\n", "\\n");
    }

    private static String time(Duration time) {
        return time.toMillis() < 1000
                ? time.toMillis() + "ms"
                : String.format(Locale.ROOT, "%.1fs", (double) time.toMillis() / 1000);
    }
}
