package dev.isobar.core.prediction;

import static dev.isobar.core.Fixtures.cents;
import static dev.isobar.core.Fixtures.levels;
import static org.assertj.core.api.Assertions.assertThat;

import dev.isobar.core.Fixtures;
import dev.isobar.core.Micros;
import dev.isobar.core.Side;
import dev.isobar.core.market.Book;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.core.market.MarkSpread;
import dev.isobar.core.session.Input;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BookBuilderTest {
    private final BookBuilder keeper = new BookBuilder(Fixtures.LONDON, MarkSpread.DEFAULT);

    private Book after(FeedEvent... events) {
        List<Input.News> news = new ArrayList<>();
        List.of(events).forEach(event -> keeper.apply(event, news::add));
        return ((Input.BookChanged) news.getLast()).book();
    }

    @ParameterizedTest
    @CsvSource({"46.5, 45, 48", "46, 45, 47", "1.5, , 3", "2, 1, 3", "98.5, 97, "})
    void aMarkBecomesOneLevelASideRoundedOutwards(double mark, Double bid, Double ask) {
        Book book = after(new FeedEvent.Marked(1, "mild", cents(mark)));

        assertThat(book.bids().levels()).isEqualTo(bid == null ? levels() : levels(bid, 100));
        assertThat(book.asks().levels()).isEqualTo(ask == null ? levels() : levels(ask, 100));
    }

    @Test
    void levelsAreSortedSetAndDeleted() {
        Book book = after(
                new FeedEvent.Snapshot(1, "mild", levels(10, 1, 30, 3, 20, 2), levels(100, 9, 50, 5, 40, 4)),
                new FeedEvent.LevelChanged(2, "mild", Side.BUY, cents(25), Micros.of(7)),
                new FeedEvent.LevelChanged(2, "mild", Side.BUY, cents(10), Micros.of(8)),
                new FeedEvent.LevelChanged(2, "mild", Side.SELL, cents(40), 0),
                new FeedEvent.LevelChanged(3, "mild", Side.SELL, cents(35), 0));

        assertThat(book.bids().levels()).isEqualTo(levels(30, 3, 25, 7, 20, 2, 10, 8));
        assertThat(book.asks().levels()).isEqualTo(levels(50, 5));
        assertThat(book.asks().depthMicros()).isEqualTo(2_500_000);
    }

    @ParameterizedTest
    @CsvSource({
        "BUY, 42, 6, 42 40 38, 45 47",
        "BUY, 46, 6, 46 40 38, 47",
        "BUY, 99, 6, 99 40 38, ''",
        "SELL, 40, 6, 38, 40 42 45 47",
        "SELL, 1, 6, '', 1 42 45 47",
        "BUY, 41, 6, 41 40 38, 42 45 47",
        "BUY, 45, 0, 40 38, 42 45 47",
        "BUY, 100, 6, 40 38, 42 45 47",
        "SELL, 0, 6, 40 38, 42 45 47"
    })
    void aNewLevelRemovesWhatItCrosses(Side side, double price, long shares, String bids, String asks) {
        Book book = after(
                new FeedEvent.Snapshot(1, "mild", levels(40, 1, 38, 2), levels(42, 3, 45, 4, 47, 5)),
                new FeedEvent.LevelChanged(2, "mild", side, cents(price), Micros.of(shares)));

        assertThat(Stream.of(book.bids(), book.asks()))
                .map(ladder -> ladder.levels().stream()
                        .map(level -> Long.toString(level.priceMicros() / Micros.CENT))
                        .collect(Collectors.joining(" ")))
                .containsExactly(bids, asks);
    }

    @Test
    void aStaleBookIgnoresChangesAndASnapshotLeavesNoGhosts() {
        assertThat(after(
                        new FeedEvent.Snapshot(1, "mild", levels(10, 1), levels()),
                        new FeedEvent.Staled(2, null),
                        new FeedEvent.LevelChanged(3, "mild", Side.BUY, cents(25), 1)))
                .isEqualTo(Book.stale(2));
        assertThat(after(new FeedEvent.Snapshot(4, "mild", levels(12, 1), levels()))
                        .bids()
                        .levels())
                .isEqualTo(levels(12, 1));
    }
}
