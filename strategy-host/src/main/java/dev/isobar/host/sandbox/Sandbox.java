package dev.isobar.host.sandbox;

import dev.isobar.core.Text;
import dev.isobar.core.strategy.StrategyCrash;
import dev.isobar.host.sandbox.Watchdog.Overrun;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.graalvm.polyglot.Context;
import org.graalvm.polyglot.PolyglotException;
import org.graalvm.polyglot.Value;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One strategy's context. All of its code runs in {@link #turn}, where every way of failing becomes a crash. */
public final class Sandbox implements AutoCloseable, Watchdog.Subject {
    private static final Logger LOG = LoggerFactory.getLogger(Sandbox.class);
    private static final int MAX_CAUSE_CHARS = 2000;

    private final Context context;
    private final LinkedCode code;
    private final Watchdog watchdog;
    private final SandboxLimits limits;
    private final PromiseProbe probe;
    private final long callbackNanos;
    private final Value float64Array;
    private final AtomicLong cpuNanos = new AtomicLong();
    private final AllocationMeter meter;
    private @Nullable String violation;
    private @Nullable Throwable hostFault;
    private boolean closed;

    Sandbox(Context context, LinkedCode code, Watchdog watchdog, PromiseProbe probe, SandboxLimits limits) {
        this.probe = probe;
        this.context = context;
        this.code = code;
        this.watchdog = watchdog;
        this.limits = limits;
        this.callbackNanos = limits.cpuPerCallback().toNanos();
        this.float64Array = context.getBindings("js").getMember("Float64Array");
        this.meter = new AllocationMeter(limits);
    }

    public LinkedCode code() {
        return code;
    }

    public SandboxLimits limits() {
        return limits;
    }

    public SharedNumbers numbers(int count) {
        return new SharedNumbers(float64Array.newInstance(count));
    }

    /** The default export of one of the host's scripts. Only for use within a turn. */
    public Value script(String name) {
        return context.eval(Scripts.get(name)).getMember("default");
    }

    /** A script's function that tells whether its argument is a fulfilled promise. */
    public Object promiseProbe() {
        context.enter();
        try {
            return probe.inRealmOf(float64Array);
        } finally {
            context.leave();
        }
    }

    /** A function that imports the strategy. Only for use within a turn. */
    public Value importer() {
        return context.eval(code.importer()).getMember("default");
    }

    /**
     * Runs script under the limits. If it throws {@link StrategyCrash}, the sandbox is closed.
     *
     * @param name what is running, for messages
     * @param starting whether the larger budget for start-up applies
     */
    public void turn(String name, boolean starting, Runnable script) {
        turn(name, starting, Metering.EXACT, script);
    }

    public void turn(String name, boolean starting, Metering metering, Runnable script) {
        if (closed) {
            throw new IllegalStateException("The strategy has crashed or was closed");
        }
        long allowedBytes = allowedBytes(starting);
        Watchdog.Turn turn = watchdog.begin(this, allowedNanos(starting), allowedBytes, meter.begin(metering));
        PolyglotException thrown = null;
        String cause = null;
        Overrun overrun;
        try {
            script.run();
        } catch (PolyglotException e) {
            thrown = e;
            cause = causeOf(e);
        } finally {
            overrun = turn.end();
        }
        long allocated = meter.end(turn.startBytes());
        if (overrun == null && allocated > allowedBytes) {
            overrun = Overrun.ALLOCATION;
        }
        if (hostFault != null && !(hostFault instanceof VirtualMachineError)) {
            close();
            throw new IllegalStateException("The host failed during " + name, hostFault);
        }
        if (violation != null) {
            throw crash(violation + " by " + name, thrown);
        }
        if (overrun != null) {
            throw crash(describe(overrun, starting) + " by " + name, thrown);
        }
        if (cause != null) {
            throw crash(cause, thrown);
        }
        if (meter.mayRetainTooMuch()) {
            measureRetained(name);
        }
    }

    private long allowedNanos(boolean starting) {
        return starting ? limits.cpuAtStart().toNanos() * code.startBudgets() : callbackNanos;
    }

    private long allowedBytes(boolean starting) {
        return starting
                ? Math.min(limits.allocationBytes(), Long.MAX_VALUE / code.startBudgets()) * code.startBudgets()
                : limits.allocationBytes();
    }

    /** Makes the running turn end in a crash, whether or not the script catches the exception that this returns. */
    public RuntimeException violate(String limit) {
        if (violation == null) {
            violation = limit;
        }
        return new StrategyCrash(limit);
    }

    /** Runs host code for the script. If that throws, the turn fails, even if the script catches the exception. */
    public <T> T guard(Supplier<T> hostCode) {
        try {
            return hostCode.get();
        } catch (StrategyCrash e) {
            throw violate(String.valueOf(e.getMessage()));
        } catch (RuntimeException | VirtualMachineError e) {
            hostFault = e;
            violation = e instanceof StackOverflowError ? "Stack depth limit exceeded" : "Memory ran out";
            throw e;
        }
    }

    /** Closes the sandbox, and returns the crash to throw. */
    public StrategyCrash crash(String cause) {
        return crash(cause, Optional.empty());
    }

    public StrategyCrash crash(String cause, Optional<String> place) {
        close();
        return new StrategyCrash(cause + code.where(place));
    }

    private StrategyCrash crash(String cause, @Nullable PolyglotException thrown) {
        StrategyCrash crash = new StrategyCrash(code.report(cause, thrown));
        close();
        return crash;
    }

    private void measureRetained(String name) {
        long limit = limits.retainedBytes();
        long retained = RetainedSize.of(float64Array, limit);
        if (retained > limit) {
            throw crash(SandboxLimits.exceeded("Retained memory", SandboxLimits.size(limit), "retained-memory")
                    + " after " + name);
        }
        meter.measured(retained);
    }

    private String describe(Overrun overrun, boolean starting) {
        return switch (overrun) {
            case CPU ->
                SandboxLimits.exceeded(
                        "CPU time",
                        Duration.ofNanos(allowedNanos(starting)).toMillis() + " ms",
                        starting ? "cpu-at-start" : "cpu-per-callback");
            case ALLOCATION ->
                SandboxLimits.exceeded(
                        "Memory allocation", SandboxLimits.size(allowedBytes(starting)), "allocation-per-callback");
            case HEAP_SHORTAGE -> "Memory allocation limit, lowered while the node is short of heap, exceeded";
        };
    }

    private String causeOf(PolyglotException thrown) {
        String message = String.valueOf(thrown.getMessage());
        String limit = switch (message.replaceFirst(": \\d+$", "")) {
            case "RangeError: Invalid string length" ->
                SandboxLimits.exceeded("String length", limits.stringLength(), "string-length");
            case "RangeError: Invalid typed array length",
                    "RangeError: Array buffer allocation failed",
                    "RangeError: Buffer too large" ->
                SandboxLimits.exceeded("Array length", limits.typedArrayLength(), "typed-array-length");
            case "RangeError: Maximum call stack size exceeded" -> "Stack depth limit exceeded";
            default -> thrown.isResourceExhausted() ? "Memory or stack depth limit exceeded" : null;
        };
        String shown = message.length() > MAX_CAUSE_CHARS ? Text.cut(message, MAX_CAUSE_CHARS) + "…" : message;
        return (limit == null ? "" : limit + ": ") + shown.replace('\n', ' ');
    }

    /** An estimate from sampling, close for long turns and unbiased for short ones. */
    public long cpuNanos() {
        return cpuNanos.get();
    }

    @Override
    public void charge(long nanos) {
        cpuNanos.addAndGet(nanos);
    }

    @Override
    public void cancel() {
        try {
            context.close(true);
        } catch (PolyglotException | IllegalStateException e) {
            LOG.debug("The context was already cancelled", e);
        }
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            cancel();
        }
    }
}
