package dev.isobar.actors.monitor;

import java.time.Duration;
import java.util.function.Consumer;
import org.apache.pekko.actor.typed.ActorSystem;

/** Where a node's parts report to. {@code alerts} never blocks. */
public record Monitor(Metrics metrics, Consumer<Alert> alerts, FeedWatch feeds) {
    public Monitor(Metrics metrics, Consumer<Alert> alerts, Duration staleFeedAfter) {
        this(metrics, alerts, new FeedWatch(metrics, alerts, staleFeedAfter));
    }

    public static Monitor from(ActorSystem<?> system) {
        Metrics metrics = new Metrics();
        metrics.watchJvm();
        return new Monitor(
                metrics,
                new Webhooks(system, metrics),
                system.settings().config().getDuration("isobar.webhooks.stale-feed-after"));
    }
}
