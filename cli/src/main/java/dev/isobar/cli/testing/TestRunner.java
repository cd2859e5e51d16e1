package dev.isobar.cli.testing;

import com.typesafe.config.Config;
import dev.isobar.actors.Failures;
import dev.isobar.actors.scenario.ScenarioHost;
import dev.isobar.api.strategies.StrategyCatalog;
import dev.isobar.core.BadInputException;
import dev.isobar.host.CompiledStrategy;
import dev.isobar.host.StrategyFile;
import dev.isobar.host.StrategyLibrary;
import dev.isobar.host.compile.CompileException;
import dev.isobar.host.runtime.ScriptedTest.Definition;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs test files, as often as it is asked to. It keeps the JavaScript engine and the actor system between runs, and
 * nothing that it has read: each run finds the files again, and compiles them and their strategies through the catalog.
 */
public final class TestRunner implements AutoCloseable {
    /**
     * What one run is to do.
     *
     * @param paths files, and folders to search
     * @param filter which tests to run, by name
     * @param timeout for each test
     * @param user whose strategies an id may name
     */
    public record Plan(
            List<Path> paths,
            Predicate<String> filter,
            Duration timeout,
            @Nullable Path junitFile,
            String user) {}

    private final StrategyCatalog catalog;
    private final Consumer<String> out;
    private final Consumer<String> err;
    private final ScenarioHost host;
    private final ExecutorService driver = Executors.newSingleThreadExecutor(
            Thread.ofPlatform().name("test-driver").daemon().factory());

    /** {@code out} and {@code err} each print a text and end the line. The text may hold anything that a test wrote. */
    public TestRunner(Config config, StrategyCatalog catalog, Consumer<String> out, Consumer<String> err) {
        this.catalog = catalog;
        this.out = out;
        this.err = err;
        this.host = new ScenarioHost(config);
    }

    /** Returns the exit code, and has printed why if that is not 0. Call it on a platform thread. */
    public int run(Plan plan) {
        try {
            return new Run(plan).all();
        } catch (BadInputException e) {
            err.accept("error: " + Failures.message(e));
            return 2;
        }
    }

    /** The test files that a run would find now. None if a path is wrong, which the run itself tells of. */
    public static List<Path> filesOf(Plan plan) {
        try {
            return TestFiles.under(plan.paths()).stream()
                    .map(TestFiles.Found::path)
                    .toList();
        } catch (BadInputException e) {
            return List.of();
        }
    }

    private final class Run {
        private final Plan plan;
        private final TestedStrategies strategies;
        private final ConsoleReport report = new ConsoleReport(out);
        private final List<TestResult> results = new ArrayList<>();
        private int filteredOut;
        private boolean usedOnly;

        Run(Plan plan) {
            this.plan = plan;
            this.strategies = new TestedStrategies(catalog, plan.user());
        }

        int all() {
            long startedNanos = System.nanoTime();
            if (plan.junitFile() != null) {
                JUnitReport.clear(plan.junitFile());
            }
            List<TestFiles.Found> files = TestFiles.under(plan.paths());
            files.forEach(this::runFile);
            if (results.isEmpty()) {
                throw new BadInputException(whyNone(files));
            }
            report.summary(results, filteredOut, Duration.ofNanos(System.nanoTime() - startedNanos));
            if (plan.junitFile() != null) {
                JUnitReport.write(plan.junitFile(), results);
            }
            if (usedOnly) {
                err.accept("error: test.only was used, so the run fails. Take it out to run every test");
            }
            return usedOnly || TestResult.count(results, TestResult.Failed.class) > 0 ? 1 : 0;
        }

        private String whyNone(List<TestFiles.Found> files) {
            String paths = plan.paths().stream().map(Path::toString).collect(Collectors.joining(", "));
            if (files.isEmpty()) {
                return "No tests found: there is no *.test.ts file in " + (paths.equals(".") ? "this folder" : paths)
                        + ". `isobar init` writes one to start from";
            }
            return filteredOut > 0
                    ? "No tests found: --filter matches none of the " + filteredOut
                    : "No tests found: no file in " + paths + " calls test() from \"#test\"";
        }

        private void runFile(TestFiles.Found found) {
            StrategyFile source = StrategyLibrary.testAt(found.path(), found.searched());
            String shown = TestFiles.shown(source.path());
            CompiledStrategy code;
            try {
                code = catalog.compiler().compile(source);
            } catch (CompileException e) {
                String diagnostics = e.diagnostics().stream()
                        .map(diagnostic -> TestFiles.shown(source.root(), diagnostic.render()))
                        .collect(Collectors.joining("\n"));
                var failed = new TestResult.Failed(diagnostics, List.of());
                failToLoad(new TestResult(shown, TestFile.LOADING, shown, Duration.ZERO, failed, List.of()));
                return;
            }
            TestFile file = new TestFile(
                    source,
                    code,
                    host,
                    () -> new TestSession(
                            name -> host.scenario(strategies.named(name, source)), driver, plan.timeout()),
                    plan.timeout());
            TestFile.Listing listing = file.list();
            listing.failure().ifPresentOrElse(this::failToLoad, () -> runTests(shown, file, listing.tests()));
        }

        private void failToLoad(TestResult failure) {
            report.unloadable(failure.file());
            results.add(failure);
        }

        private void runTests(String shown, TestFile file, List<Definition> tests) {
            boolean hasOnly = tests.stream().anyMatch(Definition::only);
            int[] chosen = IntStream.range(0, tests.size())
                    .filter(index -> !hasOnly || tests.get(index).only())
                    .filter(index -> plan.filter().test(tests.get(index).name()))
                    .toArray();
            usedOnly |= hasOnly;
            filteredOut += tests.size() - chosen.length;
            if (chosen.length > 0 || tests.isEmpty()) {
                report.file(shown, chosen.length);
            }
            for (int index : chosen) {
                Definition test = tests.get(index);
                TestResult result = test.ignore() ? file.ignore(test) : file.run(index, test);
                report.test(result);
                results.add(result);
            }
        }
    }

    @Override
    public void close() {
        driver.shutdownNow();
        host.close();
    }
}
