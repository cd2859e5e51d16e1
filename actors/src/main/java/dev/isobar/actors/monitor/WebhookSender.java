package dev.isobar.actors.monitor;

import com.typesafe.config.Config;
import dev.isobar.actors.metrics.Metrics;
import dev.isobar.actors.store.AlertStore.Pending;
import dev.isobar.actors.store.Entry;
import dev.isobar.actors.store.StoreUnavailableException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends one target's alerts, one at a time, until its thread is interrupted. */
final class WebhookSender implements Runnable {
    private static final Logger LOG = LoggerFactory.getLogger(WebhookSender.class);
    private static final Duration POLL = Duration.ofMillis(200);
    private static final Duration LONGEST_BACKOFF = Duration.ofSeconds(30);

    /** After this long, what was sent is removed from the store, and a more urgent alert can come first. */
    private static final Duration ROUND = Duration.ofMillis(500);

    private final Webhooks.Target target;
    private final StoredAlerts stored;
    private final Metrics metrics;
    private final int attempts;
    private final Duration backoff;

    /** Those that the store could not take. None is a fill, since a fill is stored with its commit or did not happen. */
    private final BlockingQueue<Entry.AlertRow> unstored;

    private int attemptsAtFirstUnstored;
    private int failuresInARow;

    WebhookSender(Webhooks.Target target, StoredAlerts stored, Metrics metrics, Config config) {
        this.target = target;
        this.stored = stored;
        this.metrics = metrics;
        this.attempts = config.getInt("attempts");
        this.backoff = config.getDuration("backoff");
        this.unstored = new LinkedBlockingQueue<>(Math.max(1, config.getInt("queue")));
    }

    /** For any thread. */
    void sendFromMemory(Entry.AlertRow alert) {
        if (!unstored.offer(alert)) {
            metrics.webhooks("dropped", 1);
        }
    }

    @Override
    public void run() {
        try (WebhookClient client = new WebhookClient(target)) {
            while (!Thread.currentThread().isInterrupted()) {
                Thread.sleep(round(client));
            }
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
        }
    }

    /** Returns how long to wait before the next. */
    private Duration round(WebhookClient client) {
        Entry.AlertRow first = unstored.peek();
        try {
            return first != null ? sendUnstored(client, first) : sendStored(client);
        } catch (StoreUnavailableException outage) {
            return POLL;
        } catch (RuntimeException e) {
            LOG.warn(
                    "Alerts to the webhook at {} wait: {}",
                    target.host(),
                    e.getClass().getName());
            return LONGEST_BACKOFF;
        }
    }

    private Duration sendUnstored(WebhookClient client, Entry.AlertRow alert) {
        Duration retryIn = attempt(client, new Pending(alert, attemptsAtFirstUnstored));
        if (retryIn == null) {
            unstored.remove();
            attemptsAtFirstUnstored = 0;
            return Duration.ZERO;
        }
        attemptsAtFirstUnstored++;
        unlessStoreIsDown(this::storeUnstored);
        return retryIn;
    }

    private void storeUnstored() {
        List<Pending> moving = new ArrayList<>();
        unstored.forEach(alert -> moving.add(new Pending(alert, moving.isEmpty() ? attemptsAtFirstUnstored : 0)));
        stored.add(moving);
        moving.forEach(_ -> unstored.remove());
        attemptsAtFirstUnstored = 0;
    }

    private Duration sendStored(WebhookClient client) {
        List<Pending> alerts = stored.next();
        long startNanos = System.nanoTime();
        for (Pending pending : alerts) {
            Duration retryIn = attempt(client, pending);
            if (retryIn != null) {
                unlessStoreIsDown(() -> {
                    stored.removeFinished();
                    stored.failed(pending.alert().id());
                });
                return retryIn;
            }
            stored.finished(pending.alert().id());
            if (System.nanoTime() - startNanos > ROUND.toNanos()) {
                break;
            }
        }
        stored.removeFinished();
        return alerts.isEmpty() ? POLL : Duration.ZERO;
    }

    /** An outage of the store must not cut short the wait that the target asked for. */
    private static void unlessStoreIsDown(Runnable write) {
        try {
            write.run();
        } catch (StoreUnavailableException outage) {
            LOG.debug("An alert's try was not stored: {}", outage.getMessage());
        }
    }

    /** Returns when to try again, or null if the alert is done with. */
    private @Nullable Duration attempt(WebhookClient client, Pending pending) {
        WebhookClient.Reply reply = client.post(pending.alert());
        failuresInARow = reply.isWorthRetrying() ? failuresInARow + 1 : 0;
        if (reply.isWorthRetrying() && pending.attempts() + 1 < attempts) {
            Duration doubled = backoff.multipliedBy(1L << Math.min(failuresInARow - 1, 20));
            return longer(
                    reply.retryAfter(),
                    doubled.compareTo(LONGEST_BACKOFF) < 0 ? doubled : longer(backoff, LONGEST_BACKOFF));
        }
        String outcome = reply.isDelivered() ? "delivered" : reply.isWorthRetrying() ? "failed" : "refused";
        metrics.webhooks(outcome, 1);
        if (!reply.isDelivered()) {
            LOG.warn(
                    "An alert to the webhook at {} was given up: {}, with {}",
                    target.host(),
                    outcome,
                    reply.status() == 0 ? "no answer" : "status " + reply.status());
        }
        return null;
    }

    private static Duration longer(Duration one, Duration other) {
        return one.compareTo(other) > 0 ? one : other;
    }
}
