package dev.isobar.actors.threads;

import dev.isobar.actors.settings.SessionSettings;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a session that burns processor time from starving the others. It earns a share of a core as time passes, and may
 * run up a small debt. Past that it is <em>heavy</em>: it waits until the debt is worked off, while its news is conflated,
 * and then it needs one of the node's few permits to run. So heavy sessions never hold more threads than there are permits.
 */
public final class CpuShare {
    private static final Duration PERMIT_RETRY = Duration.ofMillis(25);

    private final double cores;
    private final double allowedDebtNanos;
    private final Semaphore heavyPermits;
    private double debtNanos;
    private long seenCpuNanos;
    private long seenAtNanos;
    private boolean heavy;

    public CpuShare(SessionSettings.Cpu settings, Semaphore heavyPermits, long nowNanos) {
        this.cores = settings.share();
        this.allowedDebtNanos = (double) settings.burst().toNanos();
        this.heavyPermits = heavyPermits;
        this.seenAtNanos = nowNanos;
    }

    /**
     * Runs the step if the session may, and otherwise returns how long it should wait.
     *
     * @param cpuNanos what its strategy has used so far; it starts again from zero at a restart
     */
    @Nullable
    public Duration runOrDelay(long nowNanos, long cpuNanos, Runnable step) {
        long usedNanos = cpuNanos >= seenCpuNanos ? cpuNanos - seenCpuNanos : cpuNanos;
        debtNanos = Math.max(0, debtNanos + usedNanos - cores * (nowNanos - seenAtNanos));
        seenCpuNanos = cpuNanos;
        seenAtNanos = nowNanos;
        if (debtNanos > allowedDebtNanos) {
            heavy = true;
            return Duration.ofNanos((long) ((debtNanos - allowedDebtNanos) / cores))
                    .plusMillis(1);
        }
        heavy &= debtNanos > 0;
        if (!heavy) {
            step.run();
        } else if (heavyPermits.tryAcquire()) {
            try {
                step.run();
            } finally {
                heavyPermits.release();
            }
        } else {
            return PERMIT_RETRY;
        }
        return null;
    }
}
