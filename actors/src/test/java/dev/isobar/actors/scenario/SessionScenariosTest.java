package dev.isobar.actors.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.actors.TestStrategies;
import dev.isobar.actors.store.HistoryStore;
import dev.isobar.core.Side;
import dev.isobar.core.backtest.Preset;
import java.time.Duration;
import java.time.LocalTime;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SessionScenariosTest {
    private static final String COLD = "19°C or below";
    private static final String MILD = "20°C";

    private static Scenario bargainHunter() {
        return Scenario.of(TestStrategies.named("bargain-hunter")).start();
    }

    private static Scenario forecaster(String... feeds) {
        return Scenario.of(TestStrategies.named("forecaster"))
                .config(Map.of("feeds", feeds))
                .start();
    }

    @Test
    void aBookOnlyStrategyTradesOnPricesAndNeverAsksForWeather() {
        try (Scenario session = bargainHunter()) {
            session.forecast("gfs_seamless", 20).book(MILD, 40, 42);
            assertThat(session.orders()).isEmpty();

            session.book(MILD, 26, 28);
            assertThat(session.orders())
                    .containsExactly("buy 10 YES of 20°C at 30: filled", "buy 10 YES of 20°C at 5: open");
            assertThat(session.subscriptions()).containsExactly("book", "closure");
        }
    }

    @Test
    void aWeatherOnlyStrategyOpensNoBookUntilItOrdersAndNeverSeesOne() {
        try (Scenario session = forecaster("weather")) {
            session.book(COLD, 40, 42);
            assertThat(session.subscriptions()).containsExactly("closure", "weather");

            session.forecast("gfs_seamless", 15).book(COLD, 41, 43);
            assertThat(session.orders()).containsExactly("buy 10 YES of 19°C or below at 50: filled");
            assertThat(session.subscriptions()).containsExactly("book", "closure", "weather");
            assertThat(session.logs()).containsExactly("weather tick");
        }
    }

    @Test
    void aStrategyWithBothFeedsSeesBoth() {
        try (Scenario session = forecaster("book", "weather")) {
            session.book(MILD, 50, 60)
                    .forecast("ecmwf_ifs025_ensemble", 19.9, 20, 20.1)
                    .trade(MILD, Side.SELL, 50, 10);

            assertThat(session.logs()).containsExactly("book tick 1", "weather tick");
            assertThat(session.orders()).containsExactly("buy 10 YES of 20°C at 50: filled");
        }
    }

    @Test
    void aReportIsCorrectedAcrossARestartButATemperatureWithoutATimeStands() {
        try (Scenario session = Scenario.of(TestStrategies.named("thermometer")).start()) {
            session.forecast("gfs_seamless", 20)
                    .observation(33, LocalTime.of(7, 0))
                    .observation(37.2, LocalTime.of(8, 0))
                    .processRestarts()
                    .observation(32.2, LocalTime.of(8, 0))
                    .observation(35)
                    .observation(34);

            assertThat(session.logs())
                    .filteredOn(line -> line.startsWith("max"))
                    .containsExactly("max null", "max 33", "max 37.2", "max 37.2", "max 33", "max 35", "max 35");
        }
    }

    @Test
    void aStrategyWithoutAManifestFails() {
        try (Scenario session = Scenario.of(TestStrategies.named("forecaster")).start()) {
            assertThat(session.status()).isEqualTo("failed");
            assertThat(session.session().get("error").asText()).contains("manifest");
            assertThat(session.subscriptions()).isEmpty();
        }
    }

    @Test
    void afterACrashTheStrategyRemembersWhatItBoughtAndDoesNotBuyItAgain() {
        try (Scenario session = bargainHunter()) {
            session.book(MILD, 26, 28).processRestarts().book(MILD, 25, 27).book(COLD, 20, 22);

            assertThat(session.orders())
                    .containsExactly(
                            "buy 10 YES of 20°C at 30: filled", "buy 10 YES of 20°C at 5: open",
                            "buy 10 YES of 19°C or below at 30: filled", "buy 10 YES of 19°C or below at 5: open");
            assertThat(session.session().get("state")).hasToString("{\"bought\":[1,0],\"fills\":2}");
            assertThat(session.session().get("cash").decimalValue()).isEqualByComparingTo("995");
        }
    }

    @Test
    void fiveCrashesInARowFailTheSessionAndCancelItsOrders() {
        try (Scenario session = bargainHunter()) {
            session.book(MILD, 26, 28).book(COLD, 11, 13);

            assertThat(session.status()).isEqualTo("failed");
            assertThat(session.session().get("restarts").asInt()).isEqualTo(4);
            assertThat(session.session().get("error").asText()).contains("unlucky price", "bargain-hunter.ts:16");
            assertThat(session.orders())
                    .containsExactly("buy 10 YES of 20°C at 30: filled", "buy 10 YES of 20°C at 5: cancelled");
        }
    }

    @Test
    void customRecoveryIsShownThePositions() {
        try (Scenario session = forecaster("weather")) {
            session.book(COLD, 40, 42).forecast("gfs_seamless", 15).processRestarts();

            assertThat(session.logs())
                    .containsExactly("weather tick", "recovered with 10 of 19°C or below", "weather tick");
        }
    }

    @Test
    void backfillShowsTheRecentPastAgainAndPlacesNoOrders() {
        try (Scenario session = Scenario.of(TestStrategies.named("averager")).start()) {
            Duration sixMinutes = Duration.ofMinutes(6);
            session.book(MILD, 30, 31)
                    .timePasses(sixMinutes)
                    .book(MILD, 40, 41)
                    .timePasses(sixMinutes)
                    .book(MILD, 50, 51)
                    .processRestarts();

            assertThat(session.session().get("state"))
                    .extracting(JsonNode::asText)
                    .containsExactly("41 at minute 6 again", "51 at minute 12 again", "51 at minute 12");
            assertThat(session.orders()).hasSize(4);
        }
    }

    @Test
    void aStaleBookHasNoPriceAndTakesNoOrders() {
        try (Scenario session = forecaster("book", "weather")) {
            session.book(COLD, 40, 42).booksGoStale().forecast("gfs_seamless", 15);
            session.book(COLD, 40, 42).forecast("gfs_seamless", 16);

            assertThat(session.orders())
                    .containsExactly(
                            "buy 10 YES of 19°C or below at 50: denied", "buy 10 YES of 19°C or below at 50: filled");
        }
        try (Scenario session = bargainHunter()) {
            assertThat(session.book(MILD, 40, 42).booksGoStale().logs()).containsExactly("no price for 20°C");
        }
    }

    @Test
    void resolutionCancelsOrdersPaysOutAndShutsDown() {
        try (Scenario session = bargainHunter()) {
            session.book(MILD, 26, 28).book(COLD, 20, 22).resolvesTo(MILD);

            assertThat(session.status()).isEqualTo("settled");
            assertThat(session.session().get("pnl").decimalValue()).isEqualByComparingTo("5");
            assertThat(session.orders())
                    .filteredOn(order -> order.endsWith("cancelled"))
                    .hasSize(2);
            assertThat(session.logs()).containsOnlyOnce("done after 2 fills");
            assertThat(session.subscriptions()).isEmpty();
        }
    }

    @Test
    void aPauseOutlastsARestart() {
        try (Scenario session = bargainHunter()) {
            session.pause().processRestarts().book(MILD, 26, 28);
            assertThat(session.status()).isEqualTo("paused");
            assertThat(session.orders()).isEmpty();

            assertThat(session.resume().orders()).hasSize(2);
        }
    }

    @Test
    void withLatencyAnOrderIsPendingAcrossARestartAndFillsOnce() {
        try (Scenario session = Scenario.of(TestStrategies.named("bargain-hunter"))
                .preset(Preset.REALISTIC)
                .start()) {
            assertThat(session.book(MILD, 26, 28).processRestarts().orders())
                    .allMatch(order -> order.endsWith("pending"));

            session.timePasses(Duration.ofSeconds(1));
            assertThat(session.history(HistoryStore.Kind.FILLS)).hasSize(1);
        }
    }
}
