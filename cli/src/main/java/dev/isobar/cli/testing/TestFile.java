package dev.isobar.cli.testing;

import dev.isobar.actors.scenario.ScenarioHost;
import dev.isobar.cli.testing.TestResult.Failed;
import dev.isobar.core.strategy.StrategyCrash;
import dev.isobar.host.CompiledStrategy;
import dev.isobar.host.StrategyFile;
import dev.isobar.host.runtime.ScriptedTest;
import dev.isobar.host.runtime.ScriptedTest.Definition;
import dev.isobar.host.runtime.TestFailure;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A compiled test file. Each test gets a sandbox of its own, so that none can affect another, even by running away. */
final class TestFile {
    /** The name under which a file is reported that fails before its tests. */
    static final String LOADING = "(loading the file)";

    /** Either the tests, or why there are none. */
    record Listing(List<Definition> tests, Optional<TestResult> failure) {}

    private final StrategyFile source;
    private final CompiledStrategy code;
    private final ScenarioHost host;
    private final Supplier<TestSession> sessions;
    private final Duration timeout;

    TestFile(
            StrategyFile source,
            CompiledStrategy code,
            ScenarioHost host,
            Supplier<TestSession> sessions,
            Duration timeout) {
        this.source = source;
        this.code = code;
        this.host = host;
        this.sessions = sessions;
        this.timeout = timeout;
    }

    Listing list() {
        TestSession session = sessions.get();
        StrategyCrash crash;
        try (ScriptedTest loaded = load(session)) {
            return new Listing(loaded.definitions(), Optional.empty());
        } catch (StrategyCrash e) {
            crash = e;
        } finally {
            session.close();
        }
        Failed failed = failed(TestFailure.of(crash), List.of());
        return new Listing(
                List.of(),
                Optional.of(
                        new TestResult(shownPath(), LOADING, shownPath(), Duration.ZERO, failed, session.output())));
    }

    TestResult ignore(Definition test) {
        return new TestResult(
                shownPath(), test.name(), placeOf(test), Duration.ZERO, new TestResult.Ignored(), List.of());
    }

    TestResult run(int index, Definition test) {
        long startedNanos = System.nanoTime();
        TestSession session = sessions.get();
        Optional<TestFailure> failure;
        Optional<String> fault;
        try (ScriptedTest loaded = load(session)) {
            session.startClock();
            failure = loaded.run(index);
        } catch (StrategyCrash crash) {
            failure = Optional.of(TestFailure.of(crash));
        } finally {
            fault = session.close();
        }
        // A crash of the strategy is the likeliest cause of a failed assertion, so both are shown.
        Optional<TestFailure> all = failure.map(own -> new TestFailure(
                        own.message()
                                + fault.map(also -> "\nAlso, " + also + "\n").orElse(""),
                        own.places()))
                .or(() -> fault.map(only -> new TestFailure(only, List.of())));
        return new TestResult(
                shownPath(),
                test.name(),
                placeOf(test),
                Duration.ofNanos(System.nanoTime() - startedNanos),
                all.isPresent() ? failed(all.get(), test.places()) : new TestResult.Passed(session.warnings()),
                all.isPresent() ? session.output() : List.of());
    }

    private ScriptedTest load(TestSession session) {
        return host.strategies().loadTest(code, session, timeout, ScenarioHost.START_MS);
    }

    /** A stack that does not reach the test's file, as after an await in a helper, is continued by the test's own. */
    private Failed failed(TestFailure failure, List<String> testPlaces) {
        String entry = code.modules().getFirst().path() + ":";
        boolean reachesFile = failure.places().stream().anyMatch(place -> place.startsWith(entry));
        List<String> places = Stream.of(failure.places(), reachesFile ? List.<String>of() : testPlaces)
                .flatMap(List::stream)
                .distinct()
                .map(this::shown)
                .toList();
        // The sandbox names the setting of a strategy's limit, which in a test --timeout replaces.
        String message = failure.message()
                .replaceFirst("^CPU time limit [^)]*cpu-per-(callback|input)\\)", TestSession.timeIsUp(timeout));
        return new Failed(message, places);
    }

    private String placeOf(Definition test) {
        return test.places().isEmpty() ? shownPath() : shown(test.places().getFirst());
    }

    private String shownPath() {
        return TestFiles.shown(source.path());
    }

    private String shown(String place) {
        return TestFiles.shown(source.root(), place);
    }
}
