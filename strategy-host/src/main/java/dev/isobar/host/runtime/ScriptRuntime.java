package dev.isobar.host.runtime;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.core.strategy.Reply;
import dev.isobar.core.strategy.StrategyOps;
import dev.isobar.host.compile.HostJson;
import dev.isobar.host.net.FetchPolicy;
import dev.isobar.host.sandbox.Metering;
import dev.isobar.host.sandbox.Sandbox;
import dev.isobar.host.sandbox.SandboxLimits;
import dev.isobar.host.sandbox.SharedNumbers;
import java.io.UncheckedIOException;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.graalvm.polyglot.Value;
import org.jspecify.annotations.Nullable;

/** Loads a strategy's modules, and runs its turns on the session's clock, for either style. The other half is script-runtime.js. */
final class ScriptRuntime {
    private static final int NOW = 0;
    private static final int WAITING = 1;
    private static final int NEXT_TIMER = 2;
    private static final int OLDEST_UNFINISHED_TIMER = 3;
    private static final int IN_TIMER = 4;
    private static final int WAS_ASYNC = 5;
    private static final int CLOCK_LAG = 6;
    private static final int MAX_TIMERS_AT_LOAD = 100;
    private static final String TOP_LEVEL = "the module's top level";

    private final Sandbox sandbox;
    private final StrategyOps ops;
    private final Bridge bridge;
    private final Value sharedArray;
    private final DoubleBuffer shared;
    private @Nullable Value script;
    private String callback = TOP_LEVEL;
    private long calledAtMs;
    private long inputAtMs;
    private long cpuBeforeInputNanos;

    ScriptRuntime(Sandbox sandbox, StrategyOps ops, FetchPolicy policy, long seed) {
        this.sandbox = sandbox;
        this.ops = ops;
        this.bridge = new Bridge(sandbox, ops, policy, seed);
        SharedNumbers numbers = sandbox.numbers(7);
        this.sharedArray = numbers.array();
        this.shared = numbers.numbers();
        shared.put(NEXT_TIMER, Double.POSITIVE_INFINITY);
        shared.put(OLDEST_UNFINISHED_TIMER, Double.POSITIVE_INFINITY);
    }

    Sandbox sandbox() {
        return sandbox;
    }

    Bridge bridge() {
        return bridge;
    }

    StrategyOps ops() {
        return ops;
    }

    /** Runs the top level, and returns {@code strategyMeta}. Timers that it awaits fire at once: no session runs yet. */
    JsonNode load(long nowMs) {
        turn(TOP_LEVEL, true, nowMs, () -> {
            script = sandbox.script("runtime/script-runtime").execute(bridge, sharedArray, sandbox.promiseProbe());
            script.invokeMember("load", sandbox.importer());
            for (int fired = 0; isWaiting() && hasTimer() && fired < MAX_TIMERS_AT_LOAD; fired++) {
                script.invokeMember("fireTimer");
            }
        });
        if (isWaiting()) {
            throw sandbox.crash("A top-level await never settled");
        }
        return parse(Objects.requireNonNullElse(bridge.takeDelivered(), "null"));
    }

    /** The entry module's namespace. */
    Value exports() {
        return script().invokeMember("exports");
    }

    /** Calls the function that a style's script returns, and returns the adapter that it builds. */
    Value install(long nowMs, String styleScript, Object... arguments) {
        List<Value> adapter = new ArrayList<>();
        turn(
                TOP_LEVEL,
                true,
                nowMs,
                () -> adapter.add(script().getMember("runtime")
                        .invokeMember("use", styleScript)
                        .execute(arguments)));
        return adapter.getFirst();
    }

    void announceLoad(long nowMs) {
        turn("a load listener", true, nowMs, () -> script().invokeMember("announce", "load"));
    }

    /** Starts a callback, which may go on over later turns. */
    void call(String name, boolean starting, long nowMs, Runnable body) {
        call(name, starting, Metering.EXACT, nowMs, body);
    }

    void call(String name, boolean starting, Metering metering, long nowMs, Runnable body) {
        shared.put(WAS_ASYNC, 0);
        callback = name;
        long lagMs = ops.clockLagMs();
        calledAtMs = nowMs + lagMs;
        shared.put(CLOCK_LAG, (double) lagMs);
        turn(name, starting, metering, nowMs, body);
        shared.put(CLOCK_LAG, 0);
        requireProgress();
    }

    /** Calls a method that delivers a value, and returns its JSON. It may not wait for anything but other promises. */
    String observe(Value adapter, String name, long nowMs) {
        String earlier = bridge.takeDelivered();
        shared.put(NOW, (double) nowMs);
        bridge.startTurn(nowMs, true);
        sandbox.turn(name, false, () -> adapter.getMember(name).executeVoid());
        String json = bridge.takeDelivered();
        if (json == null) {
            throw sandbox.crash(
                    "The promise of " + name + " never settled; it cannot await timers or fetch", placeOf(name));
        }
        if (earlier != null) {
            bridge.deliver(earlier);
        }
        parse(json);
        return json;
    }

    /** A strategy can redefine what {@code JSON.stringify} does, so its output is not taken on trust. */
    JsonNode parse(String json) {
        try {
            return HostJson.read(json, JsonNode.class);
        } catch (UncheckedIOException e) {
            throw sandbox.crash("A value is nested too deeply to be saved as JSON");
        }
    }

    boolean isWaiting() {
        return shared.get(WAITING) != 0;
    }

    /** The deadline of a waiting callback counts as a timer. */
    long nextTimerMs() {
        long timerMs = (long) shared.get(NEXT_TIMER);
        return isWaiting() ? Math.min(timerMs, deadlineMs()) : timerMs;
    }

    void fireTimer(long nowMs) {
        if (isWaiting() && deadlineMs() < shared.get(NEXT_TIMER)) {
            String limit = SandboxLimits.exceeded(
                    "Await time", sandbox.limits().awaitTime().toSeconds() + " s", "await-time");
            throw sandbox.crash(limit + ": the promise of " + callback + " never settled", placeOf(callback));
        }
        turn("a timer", false, nowMs, () -> script().invokeMember("fireTimer"));
        requireProgress();
    }

    boolean wasAsync() {
        return shared.get(WAS_ASYNC) != 0;
    }

    boolean isInTimer() {
        return shared.get(IN_TIMER) != 0;
    }

    /** A promise can settle after the script's own code has returned, so the timers are asked afresh. */
    long oldestUnfinishedTimerMs(long nowMs) {
        if (shared.get(OLDEST_UNFINISHED_TIMER) < Double.POSITIVE_INFINITY) {
            askTimers("reviewUnfinished", nowMs);
        }
        return (long) shared.get(OLDEST_UNFINISHED_TIMER);
    }

    void clockSetBack(long nowMs) {
        calledAtMs = Math.min(calledAtMs, nowMs);
        if (hasTimer()) {
            askTimers("clockSetBack", nowMs);
        }
    }

    private void askTimers(String method, long nowMs) {
        shared.put(NOW, (double) nowMs);
        bridge.startTurn(nowMs, true);
        sandbox.turn("a timer", false, () -> script().invokeMember("timers").invokeMember(method));
    }

    void resume(Reply reply, long nowMs) {
        if (!bridge.answered(reply.requestId())) {
            return;
        }
        String refusal = reply instanceof Reply.Refused refused ? refused.reason() : null;
        String json = refusal == null ? HostJson.write(reply) : null;
        turn(
                "the code after an await",
                false,
                nowMs,
                () -> script().invokeMember("reply", (double) reply.requestId(), json, refusal));
        requireProgress();
    }

    private void turn(String name, boolean starting, long nowMs, Runnable body) {
        turn(name, starting, Metering.EXACT, nowMs, body);
    }

    private void turn(String name, boolean starting, Metering metering, long nowMs, Runnable body) {
        // The turns that follow from one input all have its time.
        if (nowMs != inputAtMs) {
            inputAtMs = nowMs;
            cpuBeforeInputNanos = sandbox.cpuNanos();
        } else if (sandbox.cpuNanos() - cpuBeforeInputNanos
                > sandbox.limits().cpuPerInput().toNanos()) {
            throw sandbox.crash(SandboxLimits.exceeded(
                            "CPU time", sandbox.limits().cpuPerInput().toMillis() + " ms", "cpu-per-input")
                    + " by the callbacks of one input");
        }
        shared.put(NOW, (double) nowMs);
        shared.put(IN_TIMER, 0);
        bridge.startTurn(nowMs, false);
        sandbox.turn(name, starting, metering, body);
    }

    private void requireProgress() {
        if (isWaiting() && !hasTimer() && bridge.pendingRequests() == 0) {
            throw sandbox.crash(
                    "The promise of " + callback + " never settled: no timer or request is left to resolve it",
                    placeOf(callback));
        }
    }

    /** A suspended function has no frame to point at, so this points at its declaration. */
    private Optional<String> placeOf(String export) {
        Value function = exports().getMember(export);
        return function == null ? Optional.empty() : sandbox.code().place(function.getSourceLocation());
    }

    private boolean hasTimer() {
        return shared.get(NEXT_TIMER) < Double.POSITIVE_INFINITY;
    }

    private long deadlineMs() {
        return calledAtMs + sandbox.limits().awaitTime().toMillis();
    }

    private Value script() {
        return requireNonNull(script);
    }
}
