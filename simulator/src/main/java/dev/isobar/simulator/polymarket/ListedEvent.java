package dev.isobar.simulator.polymarket;

import dev.isobar.core.market.Book;
import dev.isobar.core.market.Event;
import java.util.List;

/** One event as the venue holds it now. */
public final class ListedEvent {
    final Event event;
    final List<ListedMarket> markets;

    /** {@code v2} says which generation of Polymarket's protocol its markets trade under. */
    public ListedEvent(Event event, boolean v2) {
        this.event = event;
        this.markets = event.markets().stream()
                .map(market -> new ListedMarket(event.slug(), market, v2))
                .toList();
    }

    public Book book(String marketId) {
        return market(marketId).book;
    }

    ListedMarket market(String marketId) {
        int index = event.indexOf(marketId);
        if (index < 0) {
            throw new IllegalArgumentException(event.slug() + " has no market " + marketId);
        }
        return markets.get(index);
    }
}
