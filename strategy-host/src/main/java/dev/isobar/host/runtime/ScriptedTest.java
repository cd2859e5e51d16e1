package dev.isobar.host.runtime;

import static java.util.Objects.requireNonNull;

import dev.isobar.core.Text;
import dev.isobar.core.strategy.LogLevel;
import dev.isobar.core.strategy.StrategyCrash;
import dev.isobar.core.strategy.StrategyOps;
import dev.isobar.host.net.FetchPolicy;
import dev.isobar.host.sandbox.Sandbox;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.graalvm.polyglot.HostAccess.Export;
import org.graalvm.polyglot.Value;
import org.jspecify.annotations.Nullable;

/**
 * A test file in a sandbox, with the globals of a strategy, good for running one of its tests. Its clock jumps to the
 * next timer whenever the test waits. The other half is testing.js.
 */
public final class ScriptedTest implements AutoCloseable {
    /** What a test can reach. It is called within a turn, so it must not run a sandbox on the caller's thread. */
    public interface Runner {
        /** Carries out a request of {@code #test}. Both are JSON. */
        String call(String request);

        String diff(String actual, String expected);

        void log(String message);

        /** What to fail the test with, once its time is up. */
        Optional<String> overdue();
    }

    /** {@code places} lead to the call of {@code test}, as those of a {@link TestFailure}. */
    public record Definition(String name, boolean ignore, boolean only, List<String> places) {}

    private static final int MAX_TESTS = 10_000;
    private static final int MAX_TIMERS = 20_000;
    private static final int MAX_LEFTOVER_TIMERS = 100;
    private static final int MAX_NAME_CHARS = 1_000;
    private static final int MAX_MESSAGE_CHARS = 100_000;
    private static final FetchPolicy NO_NETWORK = new FetchPolicy(List.of(), Duration.ZERO, 0, 0);

    private final Sandbox sandbox;
    private final Runner runner;
    private final ScriptRuntime runtime;
    private final List<Definition> definitions = new ArrayList<>();
    private @Nullable Value run;
    private long nowMs;
    private boolean finished;
    private @Nullable TestFailure failure;

    private ScriptedTest(Sandbox sandbox, Runner runner, long nowMs) {
        this.sandbox = sandbox;
        this.runner = runner;
        this.nowMs = nowMs;
        this.runtime = new ScriptRuntime(sandbox, logOnly(runner), NO_NETWORK, 0);
    }

    /** Runs the file's top level. Throws {@link StrategyCrash} if that fails, and the sandbox is then closed. */
    public static ScriptedTest load(Sandbox sandbox, Runner runner, long nowMs) {
        try {
            ScriptedTest test = new ScriptedTest(sandbox, runner, nowMs);
            sandbox.turn(
                    "the test runner",
                    true,
                    () -> test.run = sandbox.script("runtime/testing").execute(test.new TestBridge()));
            test.runtime.load(nowMs);
            return test;
        } catch (RuntimeException e) {
            sandbox.close();
            throw e;
        }
    }

    /** A test has no session: it can log, and its storage begins empty. */
    private static StrategyOps logOnly(Runner runner) {
        return (StrategyOps) Proxy.newProxyInstance(
                StrategyOps.class.getClassLoader(), new Class<?>[] {StrategyOps.class}, (_, method, arguments) -> {
                    if (arguments != null && arguments[0] instanceof LogLevel) {
                        runner.log((String) arguments[1]);
                    }
                    return method.getReturnType() == long.class ? (Object) 0L : null;
                });
    }

    public List<Definition> definitions() {
        return List.copyOf(definitions);
    }

    /** Empty if the test passes. */
    public Optional<TestFailure> run(int index) {
        try {
            runtime.call("the test", false, nowMs, () -> requireNonNull(run).executeVoid(index));
            for (int fired = 0; !finished; fired++) {
                Optional<String> reason = whyNotToWait(fired);
                if (reason.isPresent()) {
                    return Optional.of(new TestFailure(reason.get(), List.of()));
                }
                nowMs = runtime.nextTimerMs();
                runtime.fireTimer(nowMs);
            }
            if (failure == null) {
                fireLeftoverTimers();
            }
            return Optional.ofNullable(failure);
        } catch (StrategyCrash crash) {
            // A broken limit also reaches the test as an exception, which says less than the crash does.
            return Optional.ofNullable(failure)
                    .filter(own -> !own.message().startsWith(StrategyCrash.class.getName()))
                    .or(() -> Optional.of(TestFailure.of(crash)));
        }
    }

    /** A test that did not wait for a timer must not pass because the assertion in it never ran. */
    private void fireLeftoverTimers() {
        for (int fired = 0; fired < MAX_LEFTOVER_TIMERS && runtime.nextTimerMs() != Long.MAX_VALUE; fired++) {
            nowMs = runtime.nextTimerMs();
            runtime.fireTimer(nowMs);
        }
    }

    private Optional<String> whyNotToWait(int timersFired) {
        if (runtime.nextTimerMs() == Long.MAX_VALUE) {
            return Optional.of("The test's promise never settled: no timer is left to resolve it");
        } else if (timersFired == MAX_TIMERS) {
            return Optional.of("The test's promise had not settled after " + MAX_TIMERS + " timers");
        }
        return runner.overdue();
    }

    @Override
    public void close() {
        sandbox.close();
    }

    /** What testing.js may ask of the host. */
    public final class TestBridge {
        private TestBridge() {}

        @Export
        public String call(String request) {
            return sandbox.guard(() -> runner.call(request));
        }

        @Export
        public String diff(String actual, String expected) {
            return sandbox.guard(() -> runner.diff(actual, expected));
        }

        @Export
        public void defined(String name, boolean ignore, boolean only, String stack) {
            if (definitions.size() == MAX_TESTS) {
                throw sandbox.violate("The limit of " + MAX_TESTS + " tests in a file was exceeded");
            }
            definitions.add(new Definition(shown(name, MAX_NAME_CHARS), ignore, only, places(stack)));
        }

        @Export
        public void passed() {
            finished = true;
        }

        @Export
        public void failed(String message, String stack) {
            finished = true;
            failure = new TestFailure(sandbox.code().toSource(shown(message, MAX_MESSAGE_CHARS)), places(stack));
        }

        private List<String> places(String stack) {
            return TestFailure.placesIn(sandbox.code().toSource(Text.cut(stack, MAX_MESSAGE_CHARS)));
        }

        private static String shown(String text, int maxChars) {
            return Text.wellFormed(text.length() > maxChars ? Text.cut(text, maxChars) + "… (cut)" : text);
        }
    }
}
