package dev.isobar.host.sandbox;

import com.typesafe.config.Config;
import java.time.Duration;

/** The limits of one session; conf/strategies.conf explains each. */
public record SandboxLimits(
        Duration cpuPerCallback,
        Duration cpuAtStart,
        Duration cpuPerInput,
        long allocationBytes,
        long retainedBytes,
        int stringLength,
        int typedArrayLength,
        Duration awaitTime,
        long checkpointBytes,
        long storageBytes,
        long logBytesPerCallback,
        long logBytesPerMinute,
        int intentsPerCallback,
        int timers,
        int pendingFetches) {
    public static SandboxLimits from(Config limits) {
        return new SandboxLimits(
                limits.getDuration("cpu-per-callback"),
                limits.getDuration("cpu-at-start"),
                limits.getDuration("cpu-per-input"),
                limits.getBytes("allocation-per-callback"),
                limits.getBytes("retained-memory"),
                limits.getInt("string-length"),
                limits.getInt("typed-array-length"),
                limits.getDuration("await-time"),
                limits.getBytes("checkpoint-size"),
                limits.getBytes("storage-size"),
                limits.getBytes("log-per-callback"),
                limits.getBytes("log-per-minute"),
                limits.getInt("intents-per-callback"),
                limits.getInt("timers"),
                limits.getInt("pending-fetches"));
    }

    /** The same, with another processor time for a callback and for an input. */
    public SandboxLimits withCpu(Duration cpu) {
        return new SandboxLimits(
                cpu,
                cpuAtStart,
                cpu,
                allocationBytes,
                retainedBytes,
                stringLength,
                typedArrayLength,
                awaitTime,
                checkpointBytes,
                storageBytes,
                logBytesPerCallback,
                logBytesPerMinute,
                intentsPerCallback,
                timers,
                pendingFetches);
    }

    /** The wording that every broken limit shares. */
    public static String exceeded(String limit, Object value, String key) {
        return "%s limit of %s exceeded (isobar.strategies.limits.%s)".formatted(limit, value, key);
    }

    public static String size(long bytes) {
        return bytes % (1 << 20) == 0 ? (bytes >> 20) + " MB" : bytes + " bytes";
    }
}
