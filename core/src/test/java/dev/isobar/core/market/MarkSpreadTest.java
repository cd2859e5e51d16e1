package dev.isobar.core.market;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isobar.core.Micros;
import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MarkSpreadTest {
    @ParameterizedTest
    @CsvSource({"27.5,1,26,29", "27.5,0.1,26.5,28.5", "0.55,0.1,,1.6", "2,1,1,3", "98.5,1,97,", "100,1,99,"})
    void roundsOutwardsAndLeavesOutASideThatCannotTrade(
            BigDecimal mark, BigDecimal tick, BigDecimal bid, BigDecimal ask) {
        assertThat(MarkSpread.DEFAULT.book(new FeedEvent.Marked(7, "m", Micros.ofCents(mark)), Micros.ofCents(tick)))
                .isEqualTo(new FeedEvent.Snapshot(7, "m", side(bid), side(ask)));
    }

    private static List<Level> side(BigDecimal cents) {
        return cents == null ? List.of() : List.of(new Level(Micros.ofCents(cents), Micros.of(100)));
    }
}
