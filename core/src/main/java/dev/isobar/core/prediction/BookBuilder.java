package dev.isobar.core.prediction;

import dev.isobar.core.market.Book;
import dev.isobar.core.market.Event;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.core.market.MarkSpread;
import dev.isobar.core.market.Market;
import dev.isobar.core.session.Input;
import dev.isobar.core.weather.ForecastModel;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Folds an event's feed into whole books, and turns it into the engine's inputs. One serves any number of sessions. */
public final class BookBuilder {
    private final MarkSpread markSpread;
    private final Map<String, Integer> indexes = new HashMap<>();
    private final Book[] books;
    private final long[] tickMicros;
    private long stamp;
    private boolean sawMarks;

    public BookBuilder(Event event, MarkSpread markSpread) {
        this.markSpread = markSpread;
        this.books = new Book[event.markets().size()];
        Arrays.fill(books, Book.UNSEEN);
        this.tickMicros = event.markets().stream().mapToLong(Market::tickMicros).toArray();
        event.markets().forEach(market -> indexes.put(market.marketId(), indexes.size()));
    }

    /** Events of other markets are skipped. */
    public void apply(FeedEvent event, Consumer<Input.News> out) {
        switch (event) {
            case FeedEvent.OfMarket ofMarket -> {
                Integer marketIndex = indexes.get(ofMarket.marketId());
                if (marketIndex != null) {
                    apply(marketIndex, ofMarket, out);
                }
            }
            case FeedEvent.Staled(long timeMs, String marketId) -> {
                for (int marketIndex = 0; marketIndex < books.length; marketIndex++) {
                    if (books[marketIndex].isLive()
                            && (marketId == null || indexes.getOrDefault(marketId, -1) == marketIndex)) {
                        replace(marketIndex, Book.stale(timeMs), out);
                    }
                }
            }
            case FeedEvent.Forecast forecast ->
                out.accept(new Input.Forecast(
                        ForecastModel.recorded(
                                forecast.model(), forecast.maxima().size()),
                        forecast.maxima()));
            case FeedEvent.Observation report ->
                out.accept(
                        new Input.Observed(report.measuredAtMs(), report.temperature(), report.observedAtMs() != null));
        }
    }

    private void apply(int marketIndex, FeedEvent.OfMarket event, Consumer<Input.News> out) {
        switch (event) {
            case FeedEvent.Snapshot book ->
                replace(marketIndex, Book.of(book.timeMs(), book.bids(), book.asks(), ++stamp), out);
            case FeedEvent.LevelChanged level -> {
                if (books[marketIndex].status() != Book.Status.STALE) {
                    replace(
                            marketIndex,
                            books[marketIndex].with(
                                    level.timeMs(), level.side(), level.priceMicros(), level.sizeMicros(), ++stamp),
                            out);
                }
            }
            case FeedEvent.Marked mark -> {
                sawMarks = true;
                FeedEvent.Snapshot around = markSpread.book(mark, tickMicros[marketIndex]);
                Book book = Book.of(mark.timeMs(), around.bids(), around.asks(), ++stamp);
                replace(marketIndex, new Book(Book.Status.MARKED, book.timeMs(), book.bids(), book.asks()), out);
            }
            case FeedEvent.Traded trade ->
                out.accept(new Input.Traded(marketIndex, trade.takerSide(), trade.priceMicros(), trade.sizeMicros()));
            case FeedEvent.TickSizeChanged change -> {
                tickMicros[marketIndex] = change.tickMicros();
                out.accept(new Input.TickSizeChanged(marketIndex, change.tickMicros()));
            }
            case FeedEvent.Resolved resolved -> out.accept(new Input.Resolved(marketIndex, resolved.payoutMicros()));
        }
    }

    private void replace(int marketIndex, Book book, Consumer<Input.News> out) {
        books[marketIndex] = book;
        out.accept(new Input.BookChanged(marketIndex, book));
    }

    /** Markets close one by one and take their books with them, so one live book shows that the feed is working. */
    public boolean hasLiveBooks() {
        for (Book book : books) {
            if (book.isLive()) {
                return true;
            }
        }
        return false;
    }

    /** Whether any book so far was made up from a mark. */
    public boolean sawMarks() {
        return sawMarks;
    }
}
