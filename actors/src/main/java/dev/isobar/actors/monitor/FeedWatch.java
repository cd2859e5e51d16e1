package dev.isobar.actors.monitor;

import dev.isobar.actors.Json;
import dev.isobar.actors.metrics.FeedHealth;
import dev.isobar.actors.metrics.Metrics;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Keeps the list of a node's feeds, and raises one alert for each outage that lasts. */
public final class FeedWatch {
    private final Metrics metrics;
    private final Consumer<Alert> alerts;
    private final Duration staleAfter;
    private Set<FeedHealth> reported = Set.of();
    private volatile List<FeedHealth> feeds = List.of();

    FeedWatch(Metrics metrics, Consumer<Alert> alerts, Duration staleAfter) {
        this.metrics = metrics;
        this.alerts = alerts;
        this.staleAfter = staleAfter;
    }

    /** For the feed hub alone to call. */
    public void inspect(List<FeedHealth> current, long nowMs) {
        feeds = current;
        metrics.feeds(current, nowMs);
        Set<FeedHealth> stale = current.stream()
                .filter(feed ->
                        feed.status() != FeedHealth.Status.LIVE && nowMs - feed.sinceMs() >= staleAfter.toMillis())
                .collect(Collectors.toSet());
        stale.stream()
                .filter(feed -> !reported.contains(feed))
                .forEach(feed -> alerts.accept(new Alert(
                        Alert.Kind.STALE_FEED,
                        feed.subject(),
                        "The " + feed.kind() + " feed of " + feed.subject() + " has been stale since "
                                + Instant.ofEpochMilli(feed.sinceMs()),
                        Json.object().put("feed", feed.kind()).toString())));
        reported = stale;
    }

    public List<FeedHealth> all() {
        return feeds;
    }
}
