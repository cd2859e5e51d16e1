package dev.isobar.feeds.polymarket.stream;

import dev.isobar.core.market.FeedEvent;
import dev.isobar.feeds.FeedSettings;
import dev.isobar.feeds.polymarket.Listing;
import java.time.Duration;
import java.util.List;
import org.apache.pekko.NotUsed;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.stream.RestartSettings;
import org.apache.pekko.stream.javadsl.RestartSource;
import org.apache.pekko.stream.javadsl.Source;

/** An event's books, live from the market socket. */
public final class MarketStream {
    /** A connection that lasts this long resets the back-off. */
    private static final Duration STEADY = Duration.ofSeconds(20);

    private static final double JITTER = 0.2;

    private final ActorSystem<?> system;
    private final FeedSettings settings;
    private final ClobBooks rest;

    public MarketStream(ActorSystem<?> system, FeedSettings settings) {
        this.system = system;
        this.settings = settings;
        this.rest = new ClobBooks(system, settings);
    }

    /**
     * The news in each frame, on the YES side and with the venue's times. Each run has a socket of its own, and goes on
     * until it is cancelled. When the socket drops, freezes or loses track, one {@link FeedEvent.Staled} covers all
     * markets, and each is silent until its next snapshot. When one book misses an update, it alone goes stale.
     *
     * @param onGarbledFrame called on the stream's thread for each frame that cannot be read in full
     */
    public Source<List<FeedEvent>, NotUsed> books(Listing listing, Runnable onGarbledFrame) {
        RestartSettings backoff = RestartSettings.create(
                        settings.marketSocket().minBackoff(),
                        settings.marketSocket().maxBackoff(),
                        JITTER)
                .withMaxRestarts(Integer.MAX_VALUE, STEADY);
        return Source.lazySource(() -> {
                    MarketSocket socket = new MarketSocket(system, settings, rest, listing, onGarbledFrame);
                    return RestartSource.withBackoff(backoff, socket::connect);
                })
                .mapMaterializedValue(_ -> NotUsed.getInstance());
    }
}
