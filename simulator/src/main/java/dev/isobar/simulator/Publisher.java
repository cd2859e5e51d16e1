package dev.isobar.simulator;

import dev.isobar.core.market.Book;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.core.market.MarkSpread;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Applies feed events to a listed event, and tells the market socket. Call it with the {@link Listings} locked. */
final class Publisher {
    private final ListedEvent listed;
    private final MarketSocketStandIn socket;
    private final Set<ListedMarket> replaced = new LinkedHashSet<>();

    Publisher(ListedEvent listed, MarketSocketStandIn socket) {
        this.listed = listed;
        this.socket = socket;
    }

    /** Snapshots of different markets that follow each other go out in one frame. */
    void publish(List<FeedEvent> batch) {
        for (FeedEvent event : batch) {
            apply(event);
            if (event instanceof FeedEvent.OfMarket ofMarket) {
                ListedMarket market = listed.market(ofMarket.marketId());
                market.notePrice(event.timeMs());
                market.watcher.accept(event);
            }
        }
        sendReplaced();
    }

    private void apply(FeedEvent event) {
        switch (event) {
            case FeedEvent.Snapshot snapshot -> replace(snapshot);
            case FeedEvent.Marked mark ->
                replace(MarkSpread.DEFAULT.book(
                        mark, listed.market(mark.marketId()).terms.tickMicros()));
            case FeedEvent.LevelChanged change -> change(afterBooks(change), change);
            case FeedEvent.Traded trade -> {
                ListedMarket market = afterBooks(trade);
                socket.publish(market, () -> MarketFrames.trade(market, trade));
            }
            case FeedEvent.TickSizeChanged change -> {
                ListedMarket market = afterBooks(change);
                long oldTickMicros = market.terms.tickMicros();
                market.terms = market.terms.withTickMicros(change.tickMicros());
                market.tokens.forEach(
                        token -> socket.publish(market, () -> MarketFrames.tickSizeChange(token, oldTickMicros)));
            }
            case FeedEvent.Resolved resolved -> afterBooks(resolved).resolution = resolved;
            case FeedEvent.Staled stale -> {
                // The wire has no word for a stale book. The socket drops, and comes back without it.
                sendReplaced();
                List<ListedMarket> markets =
                        stale.marketId() == null ? listed.markets : List.of(listed.market(stale.marketId()));
                markets.forEach(market -> market.book = Book.stale(stale.timeMs()));
                socket.dropFollowers(markets);
            }
            case FeedEvent.Forecast forecast -> {
                listed.forecasts.put(forecast.model(), forecast.maxima());
                listed.pastForecasts.add(forecast);
            }
            case FeedEvent.Observation observation ->
                listed.observations.put(observation.measuredAtMs(), observation.temperature());
        }
    }

    private void replace(FeedEvent.Snapshot snapshot) {
        ListedMarket market = listed.market(snapshot.marketId());
        if (replaced.contains(market)) {
            sendReplaced();
        }
        market.book = Book.of(snapshot.timeMs(), snapshot.bids(), snapshot.asks(), 0);
        replaced.add(market);
    }

    private void change(ListedMarket market, FeedEvent.LevelChanged change) {
        Book before = market.book;
        if (before.status() == Book.Status.STALE) {
            return;
        }
        market.book = before.with(change.timeMs(), change.side(), change.priceMicros(), change.sizeMicros(), 0);
        if (before.isLive()) {
            socket.publish(market, () -> MarketFrames.priceChange(market, change));
        } else {
            replaced.add(market);
        }
    }

    /** The event's market, once the snapshots that came before the event have gone out. */
    private ListedMarket afterBooks(FeedEvent.OfMarket event) {
        sendReplaced();
        return listed.market(event.marketId());
    }

    private void sendReplaced() {
        if (!replaced.isEmpty()) {
            socket.publishBooks(replaced);
            replaced.clear();
        }
    }
}
