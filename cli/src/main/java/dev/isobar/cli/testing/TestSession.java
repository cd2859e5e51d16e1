package dev.isobar.cli.testing;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.actors.Failures;
import dev.isobar.actors.Json;
import dev.isobar.actors.scenario.ScenarioSetup;
import dev.isobar.core.BadInputException;
import dev.isobar.host.runtime.ScriptedTest;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one test has outside its sandbox: its scenarios, its console and its time limit. */
final class TestSession implements ScriptedTest.Runner {
    private static final int MAX_OPEN_SCENARIOS = 32;
    private static final int MAX_SCENARIOS = 500;

    private final Function<String, ScenarioSetup> setups;
    private final Executor driver;
    private final Duration timeout;
    private final List<WatchedScenario> scenarios = new ArrayList<>();
    private final Tail console = new Tail();
    private long deadlineNanos;

    /**
     * @param setups by the name of a strategy
     * @param driver another thread than the test's, which is metered, and can run only one sandbox at a time
     */
    TestSession(Function<String, ScenarioSetup> setups, Executor driver, Duration timeout) {
        this.setups = setups;
        this.driver = driver;
        this.timeout = timeout;
        startClock();
    }

    void startClock() {
        deadlineNanos = System.nanoTime() + timeout.toNanos();
    }

    static String timeIsUp(Duration timeout) {
        return "The time limit of " + timeout.toSeconds() + " s (--timeout) was exceeded";
    }

    @Override
    public Optional<String> overdue() {
        return System.nanoTime() - deadlineNanos > 0 ? Optional.of(timeIsUp(timeout)) : Optional.empty();
    }

    @Override
    public String call(String request) {
        try {
            return overdue()
                    .map(TestSession::refusal)
                    .orElseGet(() -> CompletableFuture.supplyAsync(() -> answer(request), driver)
                            .join());
        } catch (CompletionException e) {
            return refusal(Failures.message(e));
        }
    }

    private static String refusal(String reason) {
        return Json.write(Map.of("error", reason));
    }

    private String answer(String request) {
        JsonNode call;
        try {
            call = Json.parse(request);
        } catch (UncheckedIOException e) {
            throw new BadInputException("an argument is nested too deeply", e);
        }
        Arguments given = new Arguments(call.path("values"));
        Object result = call.path("scenario").isNull()
                ? (Object) start(given)
                : scenario(call.path("scenario").asInt(-1))
                        .call(call.path("name").asText(), given);
        given.requireNoMore();
        return reply(result);
    }

    private static String reply(@Nullable Object result) {
        return Json.write(result == null ? Map.of() : Map.of("result", result));
    }

    private WatchedScenario scenario(int index) {
        if (index < 0 || index >= scenarios.size()) {
            throw new BadInputException("there is no such scenario. Start one with scenario()");
        }
        return scenarios.get(index);
    }

    /** The time limit leaves this out, since the first scenario also waits for Isobar to start. */
    private int start(Arguments given) {
        if (scenarios.size() == MAX_SCENARIOS
                || scenarios.stream().filter(open -> !open.isClosed()).count() == MAX_OPEN_SCENARIOS) {
            throw new BadInputException("a test may start %d scenarios, and have %d open. Close those that are done"
                    .formatted(MAX_SCENARIOS, MAX_OPEN_SCENARIOS));
        }
        long startedNanos = System.nanoTime();
        String strategy = given.next("strategy").text();
        ScenarioSetup setup = setups.apply(strategy);
        given.next("options").given().ifPresent(options -> ScenarioValues.configure(setup, options));
        scenarios.add(new WatchedScenario(strategy, setup.start()));
        deadlineNanos += System.nanoTime() - startedNanos;
        return scenarios.size() - 1;
    }

    @Override
    public String diff(String actual, String expected) {
        return LineDiff.of(actual, expected);
    }

    @Override
    public void log(String message) {
        console.add(message);
    }

    /** Closes the scenarios. Returns why the test must fail on their account, if it must. */
    Optional<String> close() {
        List<String> faults = new ArrayList<>();
        for (WatchedScenario scenario : scenarios) {
            try {
                scenario.close();
            } catch (IllegalStateException stillBusy) {
                faults.add(Failures.message(stillBusy));
            }
            scenario.hiddenCrash()
                    .ifPresent(crash -> faults.add(crash + "\nIf the test means that, assert on crashes()."));
        }
        return faults.stream().findFirst();
    }

    /** Only after {@link #close}, like {@link #output}. */
    List<String> warnings() {
        return scenarios.stream()
                .flatMap(scenario -> scenario.unaskedCrash().stream())
                .map(crash -> crash.lines().findFirst().orElse("") + ". If the test means that, assert on crashes()")
                .toList();
    }

    List<TestResult.Output> output() {
        return Stream.concat(
                        Stream.of(new TestResult.Output("output", console.lines())),
                        scenarios.stream().map(WatchedScenario::output))
                .toList();
    }
}
