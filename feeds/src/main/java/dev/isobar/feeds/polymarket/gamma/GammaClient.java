package dev.isobar.feeds.polymarket.gamma;

import dev.isobar.core.BadInputException;
import dev.isobar.feeds.FeedException;
import dev.isobar.feeds.FeedSettings;
import dev.isobar.feeds.HttpService;
import dev.isobar.feeds.polymarket.Listing;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.apache.pekko.actor.typed.ActorSystem;

/** Looks events up in Polymarket's catalogue. */
public final class GammaClient {
    private static final Pattern SLUG = Pattern.compile("[\\w.-]{1,200}");
    private static final int NOT_FOUND = 404;

    private final HttpService service;
    private final GammaParser parser;
    private final Map<String, CompletableFuture<Listing>> underWay = new ConcurrentHashMap<>();

    public GammaClient(ActorSystem<?> system, FeedSettings settings) {
        this.service = new HttpService(system, settings.http(), "Gamma", settings.gammaUrl());
        this.parser = new GammaParser(settings.stations());
    }

    /**
     * Fails with {@link BadInputException} for an unknown slug or an event that is not a highest-temperature event, and
     * with {@link FeedException} when Gamma gives no usable answer.
     */
    public CompletionStage<Listing> listing(String slug) {
        // Many sessions started at once on one event share a request, and so stay within Gamma's rate limit.
        CompletableFuture<Listing> reply = underWay.compute(
                slug,
                (key, earlier) -> earlier != null && !earlier.isDone()
                        ? earlier
                        : request(slug).toCompletableFuture());
        return reply.whenComplete((_, _) -> underWay.remove(slug, reply));
    }

    private CompletionStage<Listing> request(String slug) {
        if (!SLUG.matcher(slug).matches()) {
            return CompletableFuture.failedStage(GammaParser.unknown(slug));
        }
        return service.get("/events", Map.of("slug", slug)).thenApply(reply -> {
            if (reply.status() == NOT_FOUND) {
                throw GammaParser.unknown(slug);
            }
            return reply.parse(body -> parser.parse(body, slug, System.currentTimeMillis()));
        });
    }
}
