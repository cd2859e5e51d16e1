package dev.isobar.feeds.metar;

import dev.isobar.feeds.FeedException;
import dev.isobar.feeds.FeedSettings;
import dev.isobar.feeds.HttpService;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.actor.typed.ActorSystem;

/** Fetches a station's routine reports. */
public final class MetarClient {
    private static final Duration LONGEST_DAY = Duration.ofHours(25);
    private static final long MIN_HOURS = 30;
    /** A reply holds 400 rows at most, so an older day is asked for by its end. */
    private static final long MAX_HOURS = 72;

    private final HttpService service;

    public MetarClient(ActorSystem<?> system, FeedSettings settings) {
        this.service = new HttpService(system, settings.http(), "The METAR service", settings.metarUrl());
    }

    /**
     * The reports of the 25 hours from a local midnight, oldest first; the caller knows where the day ends. There are
     * none for a station without an ICAO code. Fails with {@link FeedException}.
     */
    public CompletionStage<List<MetarReport>> reports(String icao, long dayStartMs) {
        if (!icao.matches("[A-Z][A-Z0-9]{3}")) {
            return CompletableFuture.completedStage(List.of());
        }
        long endMs = dayStartMs + LONGEST_DAY.toMillis();
        long hoursAgo =
                Duration.ofMillis(System.currentTimeMillis() - dayStartMs).toHours() + 1;
        Map<String, String> query = new HashMap<>(Map.of("ids", icao, "format", "json"));
        query.put("hours", Long.toString(hoursAgo > MAX_HOURS ? MIN_HOURS : Math.max(hoursAgo, MIN_HOURS)));
        if (hoursAgo > MAX_HOURS) {
            query.put("date", Instant.ofEpochSecond(endMs / 1000).toString());
        }
        return service.get("/api/data/metar", query)
                .thenApply(reply -> reply.parse(body -> MetarParser.parse(body, icao)).stream()
                        .filter(report -> report.observedAtMs() >= dayStartMs && report.observedAtMs() < endMs)
                        .toList());
    }
}
