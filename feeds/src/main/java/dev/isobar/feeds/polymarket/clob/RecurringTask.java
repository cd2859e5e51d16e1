package dev.isobar.feeds.polymarket.clob;

import dev.isobar.feeds.FeedException;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A task that may block, on a virtual thread of its own. It runs at once, then at an interval, and sooner after {@link #runSoon}. */
final class RecurringTask {
    private static final Logger LOG = LoggerFactory.getLogger(RecurringTask.class);

    private final Semaphore earlyRuns = new Semaphore(0);
    private volatile boolean stopped;

    void start(String name, Duration interval, Runnable task) {
        Thread.ofVirtual().name("polymarket-" + name).start(() -> {
            try {
                while (!stopped) {
                    earlyRuns.drainPermits();
                    runOnce(name, task);
                    boolean _ = earlyRuns.tryAcquire(interval.toNanos(), TimeUnit.NANOSECONDS);
                }
            } catch (InterruptedException _) {
                Thread.currentThread().interrupt();
            }
        });
    }

    private void runOnce(String name, Runnable task) {
        try {
            task.run();
        } catch (RuntimeException e) {
            if (!stopped) {
                LOG.warn("Polymarket {}: {}", name, FeedException.messageOf(e));
            }
        }
    }

    void runSoon() {
        earlyRuns.release();
    }

    void stop() {
        stopped = true;
        runSoon();
    }
}
