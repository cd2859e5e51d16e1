package dev.isobar.host.runtime;

import dev.isobar.core.Text;
import dev.isobar.core.strategy.LogLevel;
import dev.isobar.core.strategy.StrategyOps;
import dev.isobar.host.sandbox.Sandbox;
import dev.isobar.host.sandbox.SandboxLimits;

/** Bounds what one strategy logs: too much from one callback is a crash, and too much in a minute is dropped. */
final class LogBudget {
    private static final int MAX_LINE_CHARS = 8192;
    private static final int MIN_LINE_BYTES = 100;
    private static final long MINUTE_MS = 60_000;

    private final Sandbox sandbox;
    private final StrategyOps ops;
    private long turnBytes;
    private long minute = -1;
    private long minuteBytes;

    LogBudget(Sandbox sandbox, StrategyOps ops) {
        this.sandbox = sandbox;
        this.ops = ops;
    }

    void startTurn() {
        turnBytes = 0;
    }

    void write(LogLevel level, String message, long nowMs) {
        SandboxLimits limits = sandbox.limits();
        String line = message.length() > MAX_LINE_CHARS ? Text.cut(message, MAX_LINE_CHARS) + "… (cut)" : message;
        int bytes = Math.max(MIN_LINE_BYTES, line.length());
        turnBytes += bytes;
        if (turnBytes > limits.logBytesPerCallback()) {
            throw sandbox.violate(SandboxLimits.exceeded(
                    "Log volume", SandboxLimits.size(limits.logBytesPerCallback()), "log-per-callback"));
        }
        if (minute != nowMs / MINUTE_MS) {
            minute = nowMs / MINUTE_MS;
            minuteBytes = 0;
        }
        boolean warned = minuteBytes > limits.logBytesPerMinute();
        minuteBytes += bytes;
        if (minuteBytes <= limits.logBytesPerMinute()) {
            ops.log(level, Text.wellFormed(sandbox.code().toSource(line)));
        } else if (!warned) {
            ops.log(
                    LogLevel.WARN,
                    SandboxLimits.exceeded(
                                    "Log volume", SandboxLimits.size(limits.logBytesPerMinute()), "log-per-minute")
                            + ": the rest of this minute's lines are dropped");
        }
    }
}
