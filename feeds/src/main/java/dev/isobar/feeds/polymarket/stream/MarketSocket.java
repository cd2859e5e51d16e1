package dev.isobar.feeds.polymarket.stream;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.core.market.Event;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.core.polymarket.Contract;
import dev.isobar.feeds.FeedException;
import dev.isobar.feeds.FeedJson;
import dev.isobar.feeds.FeedSettings;
import dev.isobar.feeds.polymarket.Listing;
import dev.isobar.feeds.polymarket.PingedSocket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.pekko.NotUsed;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.pattern.Patterns;
import org.apache.pekko.stream.BoundedSourceQueue;
import org.apache.pekko.stream.javadsl.Source;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The successive connections that serve one event, each watched until it can no longer be believed. */
final class MarketSocket {
    private static final Logger LOG = LoggerFactory.getLogger(MarketSocket.class);

    /** For how many pings a socket may say nothing of any market while REST cannot be asked. */
    private static final int UNCHECKED_PINGS = 6;

    /** Two for each frame that shows a gap. Past it a request is lost, and the watchdog replaces the socket. */
    private static final int MAX_UNSENT_REQUESTS = 2 * Event.MAX_MARKETS;

    private final ActorSystem<?> system;
    private final FeedSettings feeds;
    private final FeedSettings.MarketSocket settings;
    private final ClobBooks rest;
    private final String slug;
    private final List<Contract> contracts;
    private final FrameParser parser;
    private final BookTracker tracker;
    private final Runnable onGarbledFrame;
    private final AtomicLong garbledFrames = new AtomicLong();

    MarketSocket(ActorSystem<?> system, FeedSettings feeds, ClobBooks rest, Listing listing, Runnable onGarbledFrame) {
        this.system = system;
        this.feeds = feeds;
        this.settings = feeds.marketSocket();
        this.rest = rest;
        this.slug = listing.event().slug();
        this.contracts = listing.contracts();
        this.parser = new FrameParser(contracts);
        this.tracker = new BookTracker(listing.event().markets());
        this.onGarbledFrame = onGarbledFrame;
    }

    /** One connection. However it ends, the source says that the books are stale, and completes. */
    Source<List<FeedEvent>, ?> connect() {
        AtomicReference<BoundedSourceQueue<String>> unsent = new AtomicReference<>();
        Source<String, ?> requests = Source.<String>queue(MAX_UNSENT_REQUESTS).mapMaterializedValue(queue -> {
            unsent.set(queue);
            return queue;
        });
        String opening = subscription("type", "market", contracts);
        return PingedSocket.frames(system, feeds, settings.url(), List.of(opening), requests)
                .map(text -> {
                    List<FeedEvent> news = read(text);
                    resubscriptions(news)
                            .forEach(request -> requireNonNull(unsent.get()).offer(request));
                    return news;
                })
                .merge(watchdog().map(MarketSocket::giveUp), true)
                .concatLazy(Source.single("the venue closed it").map(MarketSocket::giveUp))
                .mapError(Exception.class, failure -> {
                    LOG.warn("{}: replacing the market socket: {}", slug, failure.getMessage());
                    return failure;
                })
                .recover(Exception.class, List::of)
                .concatLazy(Source.lazySingle(() -> tracker.reset(System.currentTimeMillis())))
                .filter(news -> !news.isEmpty());
    }

    /** Both tokens, because a trade is reported on the one that its taker chose. */
    private static String subscription(String key, String value, List<Contract> contracts) {
        ObjectNode request = FeedJson.object().put(key, value);
        ArrayNode tokens = request.putArray("assets_ids");
        contracts.forEach(contract -> tokens.add(contract.yesTokenId()).add(contract.noTokenId()));
        return request.toString();
    }

    /** The venue sends a book's snapshot when its tokens are subscribed to. */
    private List<String> resubscriptions(List<FeedEvent> news) {
        List<Contract> broken = new ArrayList<>(0);
        for (FeedEvent event : news) {
            if (event instanceof FeedEvent.Staled stale) {
                LOG.info("{}: rebuilding the book of market {}, which missed an update", slug, stale.marketId());
                contracts.stream()
                        .filter(contract -> contract.marketId().equals(stale.marketId()))
                        .forEach(broken::add);
            }
        }
        return broken.isEmpty()
                ? List.of()
                : List.of(
                        subscription("operation", "unsubscribe", broken),
                        subscription("operation", "subscribe", broken));
    }

    private List<FeedEvent> read(String text) {
        long nowMs = System.currentTimeMillis();
        FrameParser.Frame frame = parser.parse(text, nowMs);
        if (frame.problem() != null) {
            // Logged ever more rarely, so that a flood of them cannot fill the disk.
            long count = garbledFrames.incrementAndGet();
            if (count <= 10 || Long.bitCount(count) == 1) {
                LOG.warn("{}: garbled frame {} skipped: {}", slug, count, frame.problem());
            }
            onGarbledFrame.run();
        }
        return tracker.accept(frame.messages(), nowMs);
    }

    /** Emits a reason to replace the connection. */
    private Source<String, ?> watchdog() {
        Duration grace = settings.grace();
        Source<String, ?> lostTrack = Source.tick(grace, grace, "a book disagrees with the venue's best prices")
                .filter(_ -> tracker.isContradictedSince(System.currentTimeMillis() - grace.toMillis()));
        Source<String, ?> notRebuilt = Source.tick(grace, grace, "a book that missed an update got no snapshot")
                .filter(_ -> tracker.isRebuildingSince(System.currentTimeMillis() - grace.toMillis()));
        long openedAtMs = System.currentTimeMillis();
        Source<String, ?> frozen = Source.tick(feeds.marketPoll(), feeds.marketPoll(), NotUsed.getInstance())
                .mapAsync(1, _ -> signOfFreeze(openedAtMs))
                .filter(Optional::isPresent)
                .map(Optional::orElseThrow);
        return lostTrack.merge(notRebuilt).merge(frozen);
    }

    private static List<FeedEvent> giveUp(String reason) {
        throw FeedException.temporary(reason);
    }

    /** A quiet market and a frozen socket look alike, since PONGs go on in both. REST tells them apart. */
    private CompletionStage<Optional<String>> signOfFreeze(long openedAtMs) {
        long askedAtMs = System.currentTimeMillis();
        List<Contract> quiet = quietSince(askedAtMs - feeds.marketPoll().toMillis());
        if (quiet.isEmpty()) {
            return CompletableFuture.completedStage(Optional.empty());
        }
        return rest.fetch(quiet)
                .thenCompose(books ->
                        Patterns.after(settings.grace(), system, () -> CompletableFuture.completedStage(books)))
                .thenApply(books -> Optional.of("it is silent while the books move")
                        .filter(_ -> tracker.isFrozen(books, askedAtMs)))
                .exceptionally(failure -> {
                    LOG.warn("{}: quiet books were not checked: {}", slug, FeedException.messageOf(failure));
                    return signWithoutRest(openedAtMs);
                });
    }

    /** Only a new connection's snapshots can then show whether the books still stand. */
    private Optional<String> signWithoutRest(long openedAtMs) {
        long sinceMs =
                System.currentTimeMillis() - UNCHECKED_PINGS * settings.ping().toMillis();
        return openedAtMs <= sinceMs && quietSince(sinceMs).size() == contracts.size()
                ? Optional.of("it is silent, and REST cannot say whether the books move")
                : Optional.empty();
    }

    private List<Contract> quietSince(long timeMs) {
        return contracts.stream()
                .filter(contract -> tracker.isQuietSince(contract.marketId(), timeMs))
                .toList();
    }
}
