package dev.isobar.actors.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.isobar.actors.TestStrategies;
import dev.isobar.core.backtest.Preset;
import dev.isobar.core.market.Granularity;
import java.time.Duration;
import java.util.Collections;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CurrencyScenariosTest {
    private static final String PAIR = "EUR_USD";
    private static final Map<String, ?> BUY = Map.of("side", "buy", "type", "market");

    private static ScenarioSetup reader() {
        return Scenario.of(TestStrategies.named("candle-reader"));
    }

    @Test
    void anExitOutlastsARestartAndMeetsALaterCandlesRange() {
        try (Scenario session = reader().spreadPips(2).start()) {
            // This candle's low is before the trade, and must not be met again after the restart.
            session.candle(PAIR, 1.1, 1.1, 1.09, 1.1)
                    .signal("order", Map.of("side", "buy", "type", "market", "stopLoss", 1.098))
                    .processRestarts();
            assertThat(session.positions()).containsExactly("long 1000 EUR_USD at 1.1001");
            assertThat(session.orders())
                    .containsExactly("buy 1000 EUR_USD at market: filled", "sell 1000 EUR_USD at stopLoss 1.098: open");

            session.candle(PAIR, 1.1, 1.101, 1.097, 1.101);
            assertThat(session.fills())
                    .containsExactly("buy 1000 EUR_USD at 1.1001", "sell 1000 EUR_USD at 1.098 by stopLoss");
            assertThat(session.account().pnl()).isEqualByComparingTo("-2.1");
        }
    }

    @Test
    void candlesAreThePastOnesAndThoseThatTheStepsHaveCompleted() {
        try (Scenario session = reader().pastCandles(
                        PAIR, Granularity.M1, ScenarioCandle.flat(1.05), new ScenarioCandle(1.05, 1.07, 1.04, 1.06))
                .start()) {
            session.price(PAIR, 1.1, 1.1)
                    .timePasses(Duration.ofSeconds(10))
                    .price(PAIR, 1.2, 1.2)
                    .signal("candles", "M1")
                    .candle(PAIR, 1.2, 1.3, 1.2, 1.25)
                    .signal("candles", "M1")
                    .signal("candles", "M5")
                    .candle(PAIR, 1.25, 1.4, 1.25, 1.4, Granularity.M5)
                    .signal("candles", "M5");

            assertThat(session.logs())
                    .filteredOn(line -> line.startsWith("M"))
                    .containsExactly(
                            "M1: 1.05-1.05/1.05 1.04-1.07/1.06",
                            "M1: 1.05-1.05/1.05 1.04-1.07/1.06",
                            "M1: 1.05-1.05/1.05 1.04-1.07/1.06 1.1-1.3/1.25",
                            "M5: 1.04-1.07/1.06",
                            "M5: 1.04-1.07/1.06 1.1-1.4/1.4");
            assertThat(session.now() - ScenarioHost.START_MS).isEqualTo(300_000);
        }
    }

    @Test
    void eachStepReturnsOnlyAfterTheOrdersThatFollowAReply() {
        try (Scenario session = reader().cash(100_000).start()) {
            session.price(PAIR, 1.1, 1.1);
            assertThat(session.signal("order", Collections.nCopies(40, BUY)).fills())
                    .hasSize(40);
        }
    }

    @Test
    void aCrashIsRememberedAfterTheLogHasDroppedIt() {
        try (Scenario session = reader().start()) {
            session.signal("throw", null);
            for (int minute = 0; minute < 3; minute++) {
                session.timePasses(Duration.ofMinutes(1)).signal("chatter", null);
            }

            assertThat(session.logs()).noneMatch(line -> line.contains("told to"));
            assertThat(session.crashes()).isNotEmpty().allMatch(crash -> crash.contains("told to"));
        }
    }

    @Test
    void aPresetDelaysAnOrderAndAStalePriceTakesNone() {
        try (Scenario session = reader().preset(Preset.REALISTIC).start()) {
            assertThat(session.price(PAIR, 1.1, 1.1002).signal("order", BUY).orders())
                    .containsExactly("buy 1000 EUR_USD at market: pending");
            assertThat(session.timePasses(Duration.ofSeconds(1)).fills()).hasSize(1);

            session.pricesGoStale().signal("order", BUY).timePasses(Duration.ofMinutes(1));
            assertThat(session.fills()).hasSize(1);
        }
    }

    @Test
    void theStrategySeesOnlyItsOwnPairsAndProfitIsInTheAccountsCurrency() {
        try (Scenario session = reader().currency("GBP").start()) {
            session.prices(new ScenarioPrice(PAIR, 1.1, 1.1), new ScenarioPrice("GBP_USD", 1.25, 1.25))
                    .signal("order", BUY)
                    .price("USD_JPY", 150, 150)
                    .price(PAIR, 1.11, 1.11)
                    .stop();

            assertThat(session.logs()).noneMatch(line -> line.contains("GBP") || line.contains("JPY"));
            assertThat(session.positions()).isEmpty();
            assertThat(session.account().currency()).isEqualTo("GBP");
            assertThat(session.account().cash()).isEqualByComparingTo("1008");
        }
    }

    @Test
    void whatCannotBeMeantIsRefused() {
        assertThatThrownBy(() -> reader().brackets("20°C").start()).hasMessageContaining("takes no brackets");
        try (Scenario session = reader().start()) {
            assertThatThrownBy(() -> session.book("20°C", 1, 2)).hasMessageContaining("class-style");
            assertThatThrownBy(() -> session.price(PAIR, 1.2, 1.1)).hasMessageContaining("above the ask");
            assertThatThrownBy(() -> session.price(PAIR, Double.NaN, 1.1)).hasMessageContaining("bid must be");
            assertThatThrownBy(() -> session.candle(PAIR, 1.1, 1.05, 1, 1.1)).hasMessageContaining("must lie from");
        }
    }
}
