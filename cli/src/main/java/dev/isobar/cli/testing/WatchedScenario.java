package dev.isobar.cli.testing;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.actors.scenario.Scenario;
import dev.isobar.actors.store.HistoryStore;
import dev.isobar.core.BadInputException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A scenario of a test, and how many of its strategy's crashes the test has looked at. */
final class WatchedScenario {
    private final String strategy;
    private final Scenario scenario;
    private int crashesSeen;
    private int crashesInLogsRead;

    // What the report needs, kept when the scenario closes.
    private List<String> crashes = List.of();
    private final Tail log = new Tail();
    private boolean closed;

    /** {@code strategy} is as the test named it. */
    WatchedScenario(String strategy, Scenario scenario) {
        this.strategy = strategy;
        this.scenario = scenario;
    }

    /** Null for a step. */
    @Nullable
    Object call(String name, Arguments given) {
        if (name.equals("close")) {
            close();
            return null;
        } else if (name.equals("crashesSeen")) {
            crashesSeen = Math.max(crashesSeen, given.next("count").count());
            return null;
        } else if (closed) {
            throw new BadInputException("the scenario was closed");
        }
        Object result = Optional.ofNullable(ScenarioMembers.BY_NAME.get(name))
                .orElseThrow(() -> new BadInputException("a scenario has no such member"))
                .apply(scenario, given);
        if (name.equals("crashes") || (name.equals("status") && result.equals("failed"))) {
            crashesSeen = scenario.crashes().size();
        } else if (name.equals("logs") || (name.equals("history") && isLog(result))) {
            crashesInLogsRead = scenario.crashes().size();
        } else if (name.equals("session")) {
            return Map.of("view", result, "crashes", scenario.crashes().size());
        }
        return result instanceof Scenario ? null : result;
    }

    private static boolean isLog(Object rows) {
        return rows instanceof List<?> list
                && !list.isEmpty()
                && list.getFirst() instanceof JsonNode row
                && row.has("message");
    }

    boolean isClosed() {
        return closed;
    }

    void close() {
        if (!closed) {
            closed = true;
            try (scenario) {
                crashes = scenario.crashes();
                scenario.history(HistoryStore.Kind.LOGS)
                        .forEach(line -> log.add("%s %s %s"
                                .formatted(
                                        Instant.ofEpochMilli(line.get("time").asLong()),
                                        line.get("level").asText(),
                                        line.get("message").asText())));
            }
        }
    }

    /** The first that the test was never shown. Only after {@link #close}, like the next two. */
    Optional<String> hiddenCrash() {
        return crashAt(Math.max(crashesSeen, crashesInLogsRead));
    }

    /** The first that the test did not ask about, though it may have read the log that tells of it. */
    Optional<String> unaskedCrash() {
        return crashAt(crashesSeen);
    }

    TestResult.Output output() {
        return new TestResult.Output("log of " + strategy, log.lines());
    }

    private Optional<String> crashAt(int index) {
        return crashes.stream().skip(index).findFirst().map(crash -> strategy + " crashed: " + crash);
    }
}
