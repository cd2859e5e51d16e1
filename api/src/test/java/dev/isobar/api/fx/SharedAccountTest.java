package dev.isobar.api.fx;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a live session makes of all that others, and OANDA itself, do to its account. */
class SharedAccountTest extends FxServer {
    private static final String GOLD = "XAU_USD";
    private static final BigDecimal HALF = new BigDecimal("0.5");

    @BeforeEach
    void quoteGold() {
        quote(GOLD, "2000", "2001");
    }

    /** It follows gold if it trades gold, since a price stream that is widened would bring one more tick. */
    private String start(String ticks) {
        String instrument = ticks.contains(GOLD) ? GOLD : "EUR_USD";
        post(
                        "puppet",
                        "live",
                        ", 'cash': 10000, 'config': {'instruments': ['%s'], 'ticks': %s}".formatted(instrument, ticks))
                .expect(201);
        resultsAfterTick(1);
        return id;
    }

    private JsonNode awaitUnits(String session, String... units) {
        return api().awaitSession(
                        session,
                        found -> found.get("positions")
                                .valueStream()
                                .map(position -> position.get("units").asText())
                                .toList()
                                .equals(List.of(units)));
    }

    private void stopAndExpect(String session, String instrument, String unitsAtVenue) {
        api().post("sessions/" + session + "/stop", null).expect(200);
        awaitUnits(session);
        assertThat(oanda.exactNetUnits(instrument)).isEqualByComparingTo(unitsAtVenue);
    }

    @Test
    void aFractionThatIsLeftSurvivesARestartAndIsClosedWhole() {
        start("[[['buy', 2, 'XAU_USD']], [['getPositions']]]");
        oanda.closeByHand(GOLD, HALF);
        assertThat(awaitUnits(id, "1.5").get("cash").asDouble()).isEqualTo(9_999.5);
        server.restart();
        assertThat(resultsAfterTick(2)).endsWith("[buy 1.5 XAU_USD 2001]");
        stopAndExpect(id, GOLD, "0");
        assertThat(api().all("sessions/" + id + "/fills").stream()
                        .map(fill -> fill.get("qty").asText()))
                .containsExactly("2", "0.5", "1.5");
        assertThat(api().session(id).get("pnl").asDouble()).isEqualTo(-2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"['closePosition', 'XAU_USD']", "['sell', 0.3, 'XAU_USD']"})
    void aStrategyCanCloseLessThanOneUnit(String close) {
        start("[[['buy', 2, 'XAU_USD']], [['buy', 0.3, 'XAU_USD'], ['sell', 0.2, 'XAU_USD'], " + close + "]]");
        oanda.closeByHand(GOLD, new BigDecimal("1.7"));
        awaitUnits(id, "0.3");
        quoteGold();
        List<String> results = resultsAfterTick(2);
        assertThat(results.subList(1, 3)).allMatch(result -> result.contains("units must be a number from 1"));
        assertThat(results).endsWith("o3 filled sell 0.3 XAU_USD 2000 -0.3");
        assertThat(oanda.exactNetUnits(GOLD)).isZero();
    }

    @Test
    void othersFractionsAndUnknownTransactionsChangeNothing() {
        start("[[['buy', 2, 'XAU_USD']], [['buy', 1, 'XAU_USD']]]");
        oanda.tradeByHand(GOLD, new BigDecimal("0.7"));
        oanda.closeByHand(GOLD, HALF);
        oanda.addTransaction("LOYALTY_REBATE", rebate -> rebate.put("units", "some"));
        quoteGold();
        awaitUnits(id, "3");
        stopAndExpect(id, GOLD, "0.2");
        assertThat(api().all("sessions/" + id + "/logs").toString()).doesNotContain("cannot be read");
    }

    @ParameterizedTest
    @ValueSource(strings = {"id", "type", "reason", "tradeReduced"})
    void anUnreadableTransactionRaisesAnAlertAndBlocksNothing(String missing) {
        start("[[['buy', 100, 'EUR_USD', 'limit', 1.05]]]");
        oanda.tradeByHand(GOLD, 2);
        oanda.editNextFill(fill -> fill.remove(missing));
        oanda.closeByHand(GOLD, BigDecimal.ONE);
        quote("EUR_USD", "1.04", "1.0402");
        awaitUnits(id, "100");
        assertThat(alerts.awaitAlert("discrepancy", id).toString()).contains("transaction", missing + " is missing");
        stopAndExpect(id, "EUR_USD", "0");
        assertThat(alerts.alerts("discrepancy", id)).hasSize(1);
    }

    @Test
    void anUnreadableFillOfAnothersOrderRaisesAnAlertToo() {
        start("[[['buy', 100, 'EUR_USD', 'limit', 1.05]]]");
        oanda.editNextFill(fill -> fill.put("units", "lots"));
        oanda.tradeByHand(GOLD, 2);
        quote("EUR_USD", "1.04", "1.0402");
        awaitUnits(id, "100");
        assertThat(alerts.awaitAlert("discrepancy", id).toString()).contains("transaction", "units");
        stopAndExpect(id, "EUR_USD", "0");
    }

    @Test
    void anUnreadableFillOfItsOwnIsBookedAtTheLastPrice() {
        oanda.editNextFill(fill -> fill.put("fullVWAP", "n/a"));
        start("[[['buy', 100, 'EUR_USD']]]");
        assertThat(resultsAfterTick(1)).containsExactly("o1 filled buy 100 EUR_USD 1.1002 0");
        assertThat(alerts.awaitAlert("discrepancy", id).toString()).contains("fullVWAP");
        stopAndExpect(id, "EUR_USD", "0");
    }

    /** The second session's close takes the first one's trade, and leaves its own open. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aCloseOutIsBookedByWhoeverHoldsThePosition(boolean hedging) {
        oanda.setHedging(hedging);
        String holder = start("[[['buy', 100, 'EUR_USD']]]");
        String other = start("[[['buy', 100, 'EUR_USD'], ['closePosition', 'EUR_USD']]]");
        oanda.closeOut();
        assertThat(awaitUnits(holder).get("pnl").asDouble()).isEqualTo(-0.02);
        stopAndExpect(holder, "EUR_USD", "0");
        assertThat(api().all("sessions/" + other + "/fills")).hasSize(2);
    }

    @Test
    void aCloseOutWhileTheServerWasDownIsBookedThoughTheAccountHasTradedSince() {
        String buyer = start("[[['buy', 100, 'EUR_USD']]]");
        String seller = start("[[['sell', 30, 'EUR_USD']]]");
        server.server().close();
        oanda.closeOut();
        for (int other = 0; other < 30; other++) {
            oanda.tradeByHand("EUR_USD", other % 3 == 2 ? -1 : 1);
        }
        oanda.failNext("openPositions", 1);
        server.restart();
        awaitUnits(buyer);
        awaitUnits(seller);
        stopAndExpect(buyer, "EUR_USD", "10");
    }

    @Test
    void aCloseOutOfAnothersTradeLeavesThePosition() {
        oanda.tradeByHand("EUR_USD", 7);
        start("[[['buy', 100, 'EUR_USD']], [['buy', 1, 'EUR_USD']]]");
        oanda.closeOut(1);
        quote("EUR_USD", "1.1", "1.1002");
        awaitUnits(id, "101");
        stopAndExpect(id, "EUR_USD", "0");
    }

    @Test
    void withoutTheAccountsPositionsACloseOutRaisesAnAlertAndOwnTradesAreBooked() {
        start("[[['buy', 100, 'EUR_USD']]]");
        oanda.failNext("openPositions", Integer.MAX_VALUE);
        try {
            oanda.closeOut();
            awaitUnits(id);
            assertThat(alerts.awaitAlert("discrepancy", id).toString()).contains("close-out", "503");
        } finally {
            oanda.failNext("openPositions", 0);
        }
    }
}
