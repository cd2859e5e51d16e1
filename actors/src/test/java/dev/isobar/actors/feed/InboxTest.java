package dev.isobar.actors.feed;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isobar.actors.metrics.Metrics;
import dev.isobar.core.Side;
import dev.isobar.core.market.Book;
import dev.isobar.core.session.Input;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class InboxTest {
    private final Metrics metrics = new Metrics();
    private final AtomicInteger wakeUps = new AtomicInteger();
    private final Inbox inbox = new Inbox(wakeUps::incrementAndGet);

    @Test
    void oneBatchIsConflatedToo() {
        inbox.offer(List.of(new Input.BookChanged(0, Book.stale(1)), new Input.BookChanged(0, Book.stale(2))));

        assertThat(inbox.drain(metrics)).containsExactly(new Input.BookChanged(0, Book.stale(2)));
    }

    @Test
    void aSlowSessionGetsOneWakeUpTheNewestBookAndAllTheVolume() {
        for (int timeMs = 1; timeMs <= 10_000; timeMs++) {
            inbox.offer(
                    List.of(new Input.BookChanged(0, Book.stale(timeMs)), new Input.Traded(0, Side.SELL, 400_000, 3)));
        }
        inbox.offer(List.of(new Input.Traded(0, Side.BUY, 400_000, 1), new Input.Resolved(1, 0)));

        assertThat(wakeUps).hasValue(1);
        assertThat(inbox.drain(metrics))
                .containsExactly(
                        new Input.BookChanged(0, Book.stale(10_000)),
                        new Input.Traded(0, Side.SELL, 400_000, 30_000),
                        new Input.Traded(0, Side.BUY, 400_000, 1),
                        new Input.Resolved(1, 0));

        assertThat(metrics.scrape()).contains("isobar_conflated_total 19998.0");

        inbox.offer(List.of());
        assertThat(wakeUps).hasValue(2);
    }
}
