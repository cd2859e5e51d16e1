package dev.isobar.core.bracket;

import dev.isobar.core.market.Book;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.core.market.MarkSpread;
import dev.isobar.core.market.Market;
import dev.isobar.core.market.TemperatureEvent;
import dev.isobar.core.session.Input;
import dev.isobar.core.weather.ForecastModel;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Folds an event's feed into whole books, and turns it into the engine's inputs. One serves any number of sessions. */
public final class BookKeeper {
    private final MarkSpread markSpread;
    private final Map<String, Integer> indexes = new HashMap<>();
    private final Book[] books;
    private final long[] tickMicros;
    private long stamp;
    private boolean sawMarks;

    public BookKeeper(TemperatureEvent event, MarkSpread markSpread) {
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
                Integer bracket = indexes.get(ofMarket.marketId());
                if (bracket != null) {
                    apply(bracket, ofMarket, out);
                }
            }
            case FeedEvent.Staled(long timeMs, String marketId) -> {
                for (int bracket = 0; bracket < books.length; bracket++) {
                    if (books[bracket].isLive()
                            && (marketId == null || indexes.getOrDefault(marketId, -1) == bracket)) {
                        replace(bracket, Book.stale(timeMs), out);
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

    private void apply(int bracket, FeedEvent.OfMarket event, Consumer<Input.News> out) {
        switch (event) {
            case FeedEvent.Snapshot book ->
                replace(bracket, Book.of(book.timeMs(), book.bids(), book.asks(), ++stamp), out);
            case FeedEvent.LevelChanged level -> {
                if (books[bracket].status() != Book.Status.STALE) {
                    replace(
                            bracket,
                            books[bracket].with(
                                    level.timeMs(), level.side(), level.priceMicros(), level.sizeMicros(), ++stamp),
                            out);
                }
            }
            case FeedEvent.Marked mark -> {
                sawMarks = true;
                FeedEvent.Snapshot around = markSpread.book(mark, tickMicros[bracket]);
                Book book = Book.of(mark.timeMs(), around.bids(), around.asks(), ++stamp);
                replace(bracket, new Book(Book.Status.MARKED, book.timeMs(), book.bids(), book.asks()), out);
            }
            case FeedEvent.Traded trade ->
                out.accept(new Input.Traded(bracket, trade.takerSide(), trade.priceMicros(), trade.sizeMicros()));
            case FeedEvent.TickSizeChanged change -> {
                tickMicros[bracket] = change.tickMicros();
                out.accept(new Input.TickSizeChanged(bracket, change.tickMicros()));
            }
            case FeedEvent.Resolved resolved -> out.accept(new Input.Resolved(bracket, resolved.payoutMicros()));
        }
    }

    private void replace(int bracket, Book book, Consumer<Input.News> out) {
        books[bracket] = book;
        out.accept(new Input.BookChanged(bracket, book));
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
