package dev.isobar.actors.monitor;

import dev.isobar.actors.metrics.Metrics;
import dev.isobar.actors.store.Database;
import dev.isobar.actors.store.Entry;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.apache.pekko.actor.typed.ActorSystem;

/** Where a node's parts report to. {@code alerts} never blocks. */
public record Monitor(Metrics metrics, Consumer<Alert> alerts, FeedWatch feeds) {
    public Monitor(Metrics metrics, Consumer<Alert> alerts, Duration staleFeedAfter) {
        this(metrics, alerts, new FeedWatch(metrics, alerts, staleFeedAfter));
    }

    public static Monitor from(ActorSystem<?> system, Database database) {
        Metrics metrics = new Metrics();
        metrics.watchJvm();
        return new Monitor(
                metrics,
                new Webhooks(system, metrics, database),
                system.settings().config().getDuration("isobar.webhooks.stale-feed-after"));
    }

    /** False if nobody would hear of such an alert, so that it need not be made. */
    public boolean wants(Alert.Kind kind) {
        return !(alerts instanceof Webhooks webhooks) || webhooks.wants(kind);
    }

    /** What to store in the transaction that makes an alert true. Once that has committed, call {@link #committed}. */
    public List<Entry.AlertRow> rows(Alert alert) {
        return alerts instanceof Webhooks webhooks ? webhooks.rows(alert) : List.of();
    }

    /** Tells a listener that does not read the store. */
    public void committed(Alert alert) {
        if (!(alerts instanceof Webhooks)) {
            alerts.accept(alert);
        }
    }
}
