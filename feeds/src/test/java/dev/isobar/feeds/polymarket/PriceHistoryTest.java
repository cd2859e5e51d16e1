package dev.isobar.feeds.polymarket;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isobar.core.market.FeedEvent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("shared")
class PriceHistoryTest {
    private static List<FeedEvent.Marked> marks(String name) throws IOException {
        return PriceHistory.parse(
                Files.readString(Path.of(
                        System.getProperty("isobar.shared"),
                        "data/clob/prices-history-nyc-2026-06-09-" + name + ".json")),
                "m");
    }

    @Test
    void readsRecordedHistories() throws IOException {
        assertThat(marks("winner-80-81f"))
                .startsWith(
                        new FeedEvent.Marked(1_780_885_203_000L, "m", 245_000),
                        new FeedEvent.Marked(1_780_885_805_000L, "m", 210_000));
        assertThat(marks("winner-80-81f").getLast().priceMicros()).isEqualTo(999_500);
        assertThat(marks("loser-78-79f").getLast().priceMicros()).isEqualTo(500);
    }
}
