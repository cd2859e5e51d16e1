package dev.isobar.core.prediction;

import dev.isobar.core.Side;
import dev.isobar.core.market.Book;
import dev.isobar.core.market.Event;
import dev.isobar.core.market.Ladder;
import dev.isobar.core.market.Market;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** One session's view of an event's markets: the feed's books, less the liquidity that its own orders have taken. */
final class MarketBoard {
    static final long UNKNOWN = -1;

    /** What is kept of a market across a restart. The last two are {@link #UNKNOWN} until known. */
    record MarketState(long tickMicros, long markMicros, long payoutMicros) {}

    /**
     * What the session's orders have left of a level. It applies until the feed sets that level again, with a new
     * stamp.
     */
    private record Taken(int marketIndex, Side side, long priceMicros, long stamp, long leftMicros) {}

    private final String slug;
    private final Book[] books;
    private final Market[] markets;
    private final long[] markMicros;
    private final long[] payoutMicros;
    private final List<Taken> taken = new ArrayList<>(0);
    private Event event;
    private boolean eventOutdated;
    private int unresolved;

    /** These two spare most ticks a look at {@code taken} and {@code payoutMicros}, which are elsewhere in memory. */
    private boolean anyTaken;

    private boolean anyResolved;

    MarketBoard(Event event, List<MarketState> saved) {
        this.slug = event.slug();
        this.event = event;
        this.eventOutdated = true;
        this.books = new Book[saved.size()];
        Arrays.fill(books, Book.UNSEEN);
        this.markets = new Market[saved.size()];
        Arrays.setAll(
                markets, i -> event.markets().get(i).withTickMicros(saved.get(i).tickMicros()));
        this.markMicros = saved.stream().mapToLong(MarketState::markMicros).toArray();
        this.payoutMicros = saved.stream().mapToLong(MarketState::payoutMicros).toArray();
        this.unresolved = (int) saved.stream()
                .filter(market -> market.payoutMicros() == UNKNOWN)
                .count();
        this.anyResolved = unresolved < saved.size();
    }

    static List<MarketState> opening(Event event) {
        return event.markets().stream()
                .map(market -> new MarketState(market.tickMicros(), UNKNOWN, UNKNOWN))
                .toList();
    }

    String slug() {
        return slug;
    }

    /** With the markets as they now stand. The same instance until one of them changes or resolves. */
    Event event() {
        if (eventOutdated) {
            event = event.withMarkets(List.of(markets));
            eventOutdated = false;
        }
        return event;
    }

    int count() {
        return books.length;
    }

    int indexOf(String marketId) {
        return event.indexOf(marketId);
    }

    /** With the tick size now in force. */
    Market market(int marketIndex) {
        return markets[marketIndex];
    }

    Book book(int marketIndex) {
        return books[marketIndex];
    }

    void setBook(int marketIndex, Book book) {
        books[marketIndex] = book;
        Ladder bids = book.bids();
        Ladder asks = book.asks();
        if (!bids.isEmpty() || !asks.isEmpty()) {
            markMicros[marketIndex] =
                    ((bids.isEmpty() ? asks : bids).priceMicros(0) + (asks.isEmpty() ? bids : asks).priceMicros(0)) / 2;
        }
        if (anyTaken) {
            taken.removeIf(level -> level.marketIndex() == marketIndex && !stillTaken(level, book));
            taken.stream().filter(level -> level.marketIndex() == marketIndex).forEach(this::hide);
            anyTaken = !taken.isEmpty();
        }
    }

    private static boolean stillTaken(Taken level, Book book) {
        Ladder ladder = book.ladder(level.side());
        int rank = ladder.rankOf(level.priceMicros());
        return rank >= 0 && ladder.stamp(rank) == level.stamp();
    }

    /** Takes from the level at {@code rank}, which may shift the ranks behind it. */
    void take(int marketIndex, Side side, int rank, long qtyMicros) {
        Ladder ladder = books[marketIndex].ladder(side);
        Taken level = new Taken(
                marketIndex, side, ladder.priceMicros(rank), ladder.stamp(rank), ladder.sizeMicros(rank) - qtyMicros);
        taken.removeIf(old ->
                old.marketIndex() == marketIndex && old.side() == side && old.priceMicros() == level.priceMicros());
        taken.add(level);
        anyTaken = true;
        hide(level);
    }

    private void hide(Taken level) {
        Book book = books[level.marketIndex()];
        books[level.marketIndex()] = book.resized(level.side(), level.priceMicros(), level.leftMicros(), level.stamp());
    }

    void setTick(int marketIndex, long tick) {
        markets[marketIndex] = markets[marketIndex].withTickMicros(tick);
        eventOutdated = true;
    }

    void setVolume(int marketIndex, BigDecimal volumeUsd) {
        markets[marketIndex] = markets[marketIndex].withVolumeUsd(volumeUsd);
        eventOutdated = true;
    }

    /** The YES mid, or the one side there is; it outlasts a stale or empty book. */
    long markMicros(int marketIndex) {
        return markMicros[marketIndex];
    }

    void resolve(int marketIndex, long payout) {
        setBook(marketIndex, Book.stale(books[marketIndex].timeMs()));
        payoutMicros[marketIndex] = payout;
        unresolved--;
        anyResolved = true;
        eventOutdated = true;
    }

    boolean isResolved(int marketIndex) {
        return anyResolved && payoutMicros[marketIndex] != UNKNOWN;
    }

    /** Per YES share, once the market has resolved. */
    long payoutMicros(int marketIndex) {
        return payoutMicros[marketIndex];
    }

    boolean isAllResolved() {
        return unresolved == 0;
    }

    List<MarketState> state() {
        return IntStream.range(0, count())
                .mapToObj(i -> new MarketState(markets[i].tickMicros(), markMicros[i], payoutMicros[i]))
                .toList();
    }
}
