package dev.isobar.api.fx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.api.harness.ApiClient;
import dev.isobar.core.market.Granularity;
import dev.isobar.core.market.Quote;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What a strategy may rely on, whichever broker stands behind it. */
abstract class BrokerContract extends FxServer {
    abstract String mode();

    private void start(String ticks) {
        startPuppet(mode(), ticks, "", "");
    }

    @Test
    void anOppositeOrderReducesAPositionAndThenReversesIt() {
        start("""
                [[['buy', 1000, 'EUR_USD']],
                 [['buy', 1000, 'EUR_USD'], ['sell', 500, 'EUR_USD'], ['getPositions'], ['sell', 2000, 'EUR_USD'], ['getPositions'],
                  ['closePosition', 'EUR_USD'], ['getPositions'], ['closePosition', 'EUR_USD'], ['getAccountSummary']]]""");
        resultsAfterTick(1);
        quote("EUR_USD", "1.102", "1.1022");
        assertThat(resultsAfterTick(2))
                .startsWith(
                        "o1 filled buy 1000 EUR_USD 1.1002 0",
                        "o2 filled buy 1000 EUR_USD 1.1022 0",
                        "o3 filled sell 500 EUR_USD 1.102 0.4",
                        "[buy 1500 EUR_USD 1.1012]",
                        "o4 filled sell 2000 EUR_USD 1.102 1.2",
                        "[sell 500 EUR_USD 1.102]",
                        "o5 filled buy 500 EUR_USD 1.1022 -0.1",
                        "[]",
                        "BrokerError: There is no open position in EUR_USD to close");
        JsonNode session = api().session(id);
        assertThat(session.at("/state/results/9"))
                .isEqualTo(
                        Puppet.json(
                                "{'balance':10001.5,'unrealizedPL':0,'currency':'USD','openPositions':0,'hedgingEnabled':false}"));
        assertThat(session.get("cash").asDouble()).isEqualTo(10001.5);
        assertThat(session.at("/state/inBacktest").asBoolean()).isFalse();
        assertThat(api().all("sessions/" + id + "/fills")).hasSize(5);
    }

    @Test
    void limitAndStopOrdersRestUntilTheirPriceOrTheirCancel() {
        start("""
                [[['buy', 100, 'EUR_USD', 'limit', 1.0950000001], ['buy', 10, 'EUR_USD', 'stop', 1.105], ['sell', 1, 'EUR_USD', 'limit', 1.2],
                  ['cancelOrder', 'o3'], ['cancelOrder', 'o3'], ['getOrders']]]""");
        assertThat(resultsAfterTick(1))
                .containsExactly(
                        "o1 open buy 100 EUR_USD 0",
                        "o2 open buy 10 EUR_USD 0",
                        "o3 open sell 1 EUR_USD 0",
                        "o3 cancelled sell 1 EUR_USD 0",
                        "BrokerError: There is no open order o3",
                        "[o1 open buy 100 EUR_USD 0, o2 open buy 10 EUR_USD 0]");
        quote("EUR_USD", "1.0948", "1.095");
        api().awaitSession(id, session -> session.at("/positions/0/units").asInt() == 100);
        quote("EUR_USD", "1.106", "1.1062");
        api().awaitSession(id, session -> session.at("/positions/0/units").asInt() == 110);
        assertThat(api().all("sessions/" + id + "/fills"))
                .extracting(fill -> fill.get("price").asText())
                .containsExactly("1.095", "1.1062");
    }

    @Test
    void aHedgingAccountHoldsBothSides() {
        oanda.setHedging(true);
        startPuppet(
                mode(),
                "[[['buy', 300, 'EUR_USD'], ['sell', 100, 'EUR_USD'], ['getPositions'], ['closePosition', 'EUR_USD'], ['getPositions']]]",
                ", 'hedging': 'required'",
                "");
        assertThat(resultsAfterTick(1))
                .endsWith(
                        "[buy 300 EUR_USD 1.1002, sell 100 EUR_USD 1.1]", "o3 filled sell 300 EUR_USD 1.1 -0.08", "[]");
    }

    @Test
    void profitInAnotherCurrencyIsConverted() {
        quote("USD_JPY", "150", "150");
        quote("EUR_JPY", "165", "165.03");
        start("[[['buy', 1000, 'EUR_JPY'], ['closePosition', 'EUR_JPY']]]");
        assertThat(resultsAfterTick(1)).endsWith("o2 filled sell 1000 EUR_JPY 165 -0.2");
    }

    @Test
    void limitsAndMarginRefuseAnOrderWithTheReason() {
        startPuppet(
                mode(),
                "[[['buy', 90000000, 'EUR_USD'], ['buy', 9000000, 'EUR_USD'], ['buy', 0, 'EUR_USD']]]",
                "",
                ", 'limits': {'maxOrderUsd': 20000000}");
        assertThat(resultsAfterTick(1))
                .satisfiesExactly(
                        first -> assertThat(first).contains("denied", "maxOrderUsd"),
                        second -> assertThat(second).contains("INSUFFICIENT_MARGIN"),
                        third -> assertThat(third).startsWith("TypeError"));
        assertThat(api().session(id).get("positions")).isEmpty();
    }

    @Test
    void aDenialThatNothingCatchesDoesNotCrashTheStrategy() {
        startPuppet(
                mode(),
                "[[['buy', 1000, 'EUR_USD']], [['buy', 10, 'EUR_USD']]]",
                ", 'careless': true",
                ", 'limits': {'maxExposureUsd': 100}");
        resultsAfterTick(1);
        quote("EUR_USD", "1.1", "1.1002");
        assertThat(resultsAfterTick(2)).containsExactly("o2 filled buy 10 EUR_USD 1.1002 0");
        assertThat(api().session(id).get("restarts").asInt()).isZero();
    }

    @Test
    void nothingIsPlacedWhileTheMarketIsShut() {
        oanda.quote(new Quote("AUD_USD", clockMs.get(), 660_000_000, 660_100_000, false));
        start("[[['buy', 100, 'AUD_USD']]]");
        assertThat(resultsAfterTick(1).getFirst()).contains("denied", "market is closed");
    }

    @Test
    void candlesAreCompleteOnes() {
        long minuteMs = Granularity.M1.startOf(clockMs.addAndGet(600_000));
        for (String price : List.of("0.6", "0.61", "0.62")) {
            quote("NZD_USD", price, price);
            clockMs.addAndGet(60_000);
        }
        start("[[['getCandles', 'NZD_USD', 'M1', 2]]]");
        resultsAfterTick(1);
        JsonNode candles = api().awaitSession(
                        id, session -> !session.at("/state/results").isEmpty())
                .at("/state/results/0");
        assertThat(candles.valueStream()
                        .map(candle -> (candle.get("timestamp").asLong() - minuteMs) + " " + candle.get("close")))
                .containsExactly("0 0.6", "60000 0.61");
    }

    @Test
    void pauseCancelsOrdersAndStopAlsoClosesPositions() {
        start("[[['buy', 100, 'EUR_USD'], ['buy', 100, 'EUR_USD', 'limit', 1]]]");
        resultsAfterTick(1);
        api().post("sessions/" + id + "/pause", null).expect(200);
        assertThat(api().awaitSession(id, session -> session.get("openOrders").isEmpty())
                        .get("positions"))
                .hasSize(1);
        api().post("sessions/" + id + "/stop", null).expect(200);
        assertThat(api().awaitSession(id, session -> session.get("positions").isEmpty())
                        .at("/state/disposed")
                        .asBoolean())
                .isTrue();
        assertThat(orderStatuses()).containsExactly("filled", "cancelled", "filled");
        assertThat(oanda.netUnits("EUR_USD")).isZero();
        assertThat(oanda.restingOrders()).isZero();
    }

    @Test
    void aProtectiveStopOutlastsThePauseAndTheKillSwitch() {
        start("[[['buy', 100, 'EUR_USD'], ['sell', 100, 'EUR_USD', 'stop', 1.09], ['buy', 5, 'EUR_USD', 'limit', 1]]]");
        resultsAfterTick(1);

        api().post("sessions/" + id + "/pause", null).expect(200);
        api().post("kill-switch", Map.of()).expect(200);
        api().awaitSession(id, session -> session.get("openOrders").size() == 1);
        quote("EUR_USD", "1.09", "1.0902");
        api().awaitSession(id, session -> session.get("positions").isEmpty());
        api().send("DELETE", "kill-switch", null).expect(200);

        assertThat(orderStatuses()).containsExactly("filled", "filled", "cancelled");
        assertThat(oanda.netUnits("EUR_USD")).isZero();
    }

    @Test
    void theLossLimitClosesThePosition() {
        startPuppet(
                mode(),
                "[[['buy', 10000, 'EUR_USD'], ['sell', 10000, 'EUR_USD', 'stop', 1.0937]]]",
                "",
                ", 'limits': {'maxLossUsd': 50}");
        resultsAfterTick(1);

        quote("EUR_USD", "1.095", "1.0952");
        JsonNode session = api().awaitSession(id, now -> now.get("positions").isEmpty());

        assertThat(session.get("status").asText()).isEqualTo("paused");
        assertThat(session.get("pnl").asInt()).isEqualTo(-52);
        assertThat(orderStatuses()).containsExactly("filled", "cancelled", "filled");
        assertThat(oanda.netUnits("EUR_USD")).isZero();
        assertThat(oanda.restingOrders()).isZero();
    }

    @Test
    void aStopWhileTheMarketIsShutClosesWhenItOpens() {
        start("[[['buy', 100, 'EUR_USD']]]");
        resultsAfterTick(1);
        oanda.quote(new Quote("EUR_USD", clockMs.incrementAndGet(), 1_100_000_000, 1_100_200_000, false));
        api().awaitSession(
                        id,
                        session -> session.at("/feedHealth/0/status").asText().equals("stale"));
        CompletableFuture<ApiClient.Response> stopped =
                CompletableFuture.supplyAsync(() -> api().post("sessions/" + id + "/stop", null));
        await().atMost(ApiClient.PATIENCE)
                .until(() -> api().all("sessions/" + id + "/logs").toString().contains("Ending"));
        assertThat(orderStatuses()).containsExactly("filled");
        quote("EUR_USD", "1.2", "1.2002");
        stopped.join().expect(200);
        assertThat(api().awaitSession(id, session -> session.get("positions").isEmpty())
                        .get("pnl")
                        .asDouble())
                .isEqualTo(9.98);
    }

    @Tag("shared")
    @Test
    void theMinimalExampleRunsUnchanged() throws IOException {
        Files.writeString(server.dataDir.resolve("shared/strategies/simple-spread.ts"), Puppet.minimalExample());
        post("simple-spread", mode(), "").expect(201);
        quote("EUR_USD", "1.1", "1.1001");
        api().awaitSession(id, session -> session.at("/state/phase").asText().equals("In position"));
        quote("EUR_USD", "1.101", "1.1015");
        assertThat(api().awaitSession(
                                id,
                                session -> session.at("/state/phase").asText().equals("Watching"))
                        .get("pnl")
                        .asDouble())
                .isEqualTo(0.9);
    }
}
