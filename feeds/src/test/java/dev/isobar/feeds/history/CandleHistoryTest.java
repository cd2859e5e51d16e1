package dev.isobar.feeds.history;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isobar.core.market.Granularity;
import java.time.LocalDate;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CandleHistoryTest {
    @ParameterizedTest
    @CsvSource({
        "H1, 2026-03-31, EUR_USD_H1_2026-03_days-1-30.csv",
        "H1, 2026-04-01, EUR_USD_H1_2026-03.csv",
        "W, 2026-04-01, EUR_USD_W_2026-03_days-1-25.csv",
        "W, 2026-04-07, EUR_USD_W_2026-03.csv"
    })
    void aMonthIsNamedWholeOnlyOnceItsLastCandleHasEnded(Granularity granularity, LocalDate today, String name) {
        assertThat(CandleHistory.parts(
                        "eurusd", granularity, LocalDate.of(2026, 3, 1), LocalDate.of(2026, 3, 31), today))
                .extracting(CandleHistory.Part::fileName)
                .containsExactly(name);
    }
}
