package dev.isobar.core.bracket;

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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BookKeeperTest {
    private final BookKeeper keeper = new BookKeeper(Fixtures.LONDON, MarkSpread.DEFAULT);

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
