package dev.isobar.feeds.oanda;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isobar.core.market.Candle;
import dev.isobar.core.market.CandleQuery;
import dev.isobar.core.market.Granularity;
import dev.isobar.core.market.Nanos;
import dev.isobar.core.market.Quote;
import dev.isobar.feeds.AgainstSimulator;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OandaCandlesTest extends AgainstSimulator {
    private static final long MINUTE_MS = Granularity.M1.lengthMs();

    /** The market is shut for minutes 3,000 to 5,879, and minute 12,000 is the present. */
    private static LongStream openMinutes(long first, long last) {
        return LongStream.rangeClosed(first, last).filter(minute -> minute < 3_000 || minute >= 5_880);
    }

    @ParameterizedTest
    @CsvSource({
        "10,   20,     10,   19",
        "0,    9000,   1120, 8999",
        "2000, 9000,   2000, 8999",
        "0,    11990,  6990, 11989",
        "0,    999999, 7000, 11999",
        "9000, 999999, 9000, 11999"
    })
    void aRangeGivesItsNewestFiveThousand(long from, long to, long first, long last) {
        long startMs = Granularity.M1.startOf(System.currentTimeMillis()) - 12_000 * MINUTE_MS;
        openMinutes(0, 12_000)
                .forEach(minute -> simulator
                        .oanda()
                        .quote(new Quote("EUR_USD", startMs + minute * MINUTE_MS, Nanos.ONE, Nanos.ONE, true)));
        List<Candle> candles = result(new OandaClient(kit.system(), settings(""))
                .candles(new CandleQuery(
                        "EUR_USD",
                        Granularity.M1,
                        CandleQuery.MAX_COUNT,
                        startMs + from * MINUTE_MS,
                        startMs + to * MINUTE_MS)));
        assertThat(candles.stream()
                        .map(candle -> (candle.startMs() - startMs) / MINUTE_MS)
                        .toList())
                .isEqualTo(openMinutes(first, last).boxed().toList());
    }
}
