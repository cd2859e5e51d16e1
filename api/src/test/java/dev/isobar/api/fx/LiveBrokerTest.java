package dev.isobar.api.fx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import dev.isobar.actors.SessionSpec;
import dev.isobar.api.auth.Caller;
import dev.isobar.api.auth.Role;
import dev.isobar.api.harness.ApiClient;
import dev.isobar.api.sessions.SessionRequest;
import dev.isobar.core.risk.Limits;
import dev.isobar.simulator.OandaVenue;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class LiveBrokerTest extends BrokerContract {
    private static final String BUY = "[[['buy', 100, 'EUR_USD']]]";

    @Override
    String mode() {
        return "live";
    }

    @Test
    void aCreatedOrderCanStillBeCancelled() {
        oanda.failNextOrder(OandaVenue.Fault.NO_LIQUIDITY);
        startPuppet("live", BUY, "", "");
        assertThat(resultsAfterTick(1).getFirst()).contains("cancelled: INSUFFICIENT_LIQUIDITY");
        assertThat(api().session(id).get("positions")).isEmpty();
    }

    @Test
    void theLogSettlesAnOrderWhoseReplyIsLostOrAnError() {
        int before = oanda.orders().size();
        oanda.failNextOrder(OandaVenue.Fault.LOSE_REPLY);
        oanda.failNextOrder(OandaVenue.Fault.FAIL_AFTERWARDS);
        startPuppet("live", "[[['buy', 100, 'EUR_USD'], ['buy', 10, 'EUR_USD']]]", "", "");
        assertThat(resultsAfterTick(1))
                .containsExactly("o1 filled buy 100 EUR_USD 1.1002 0", "o2 filled buy 10 EUR_USD 1.1002 0");
        assertThat(oanda.orders()).hasSize(before + 2);
        assertThat(api().all("sessions/" + id + "/fills")).hasSize(2);
    }

    @Test
    void sessionsOnOneAccountKeepToTheirOwn() {
        oanda.tradeByHand("EUR_USD", 7);
        String buyer = startPuppet("live", BUY, "", "");
        resultsAfterTick(1);
        String seller = startPuppet("live", "[[['sell', 30, 'EUR_USD'], ['getPositions']]]", "", "");
        assertThat(resultsAfterTick(1)).endsWith("[sell 30 EUR_USD 1.1]");
        assertThat(api().session(buyer).at("/positions/0/units").asInt()).isEqualTo(100);
        api().post("sessions/" + buyer + "/stop", null).expect(200);
        await().atMost(ApiClient.PATIENCE).until(() -> oanda.netUnits("EUR_USD") == 7 - 30);
        api().post("sessions/" + seller + "/stop", null).expect(200);
        await().atMost(ApiClient.PATIENCE).until(() -> oanda.netUnits("EUR_USD") == 7);
        assertThat(oanda.orders().stream()
                        .map(order -> order.at("/clientExtensions/id").asText())
                        .filter(clientId -> !clientId.isEmpty()))
                .doesNotHaveDuplicates();
    }

    @Test
    void financingAndACloseOutAreBooked() {
        startPuppet("live", BUY, "", "");
        resultsAfterTick(1);
        oanda.finance(new BigDecimal("-0.25"));
        oanda.closeOut();
        assertThat(api().awaitSession(id, session -> session.get("positions").isEmpty())
                        .get("pnl")
                        .asDouble())
                .isEqualTo(-0.27);
        assertThat(api().all("sessions/" + id + "/logs").toString()).contains("MARGIN_CLOSEOUT");
    }

    @Test
    void aFillWhileTheServerWasDownIsKnownBeforeTheStrategyStarts() {
        startPuppet("live", "[[['buy', 100, 'EUR_USD', 'limit', 1.05]], [['getPositions']]]", "", "");
        resultsAfterTick(1);
        server.server().close();
        quote("EUR_USD", "1.04", "1.0402");
        for (int other = 0; other < 30; other++) {
            oanda.tradeByHand("EUR_USD", 1);
        }
        server.restart();
        assertThat(resultsAfterTick(2)).endsWith("[buy 100 EUR_USD 1.0402]");
    }

    @Test
    void anOrderThatWaitedOutAStoreOutageIsCancelledAndNotSentLate() throws SQLException {
        int before = oanda.orders().size();
        startPuppet("live", "[[], [['buy', 100, 'EUR_USD']]]", "", "");
        resultsAfterTick(1);
        try (Connection store = DriverManager.getConnection(
                        "jdbc:sqlite:" + server.dataDir.resolve("isobar.db") + "?busy_timeout=30000");
                java.sql.Statement lock = store.createStatement()) {
            lock.execute("BEGIN IMMEDIATE");
            quote("EUR_USD", "1.1", "1.1002");
            await().during(Duration.ofSeconds(10))
                    .atMost(ApiClient.PATIENCE)
                    .until(() -> oanda.orders().size() == before);
        }
        assertThat(resultsAfterTick(2).getFirst()).contains("cancelled", "never sent late");
        assertThat(oanda.orders()).hasSize(before);
    }

    @Test
    void aSessionDoesNotStartOnTheWrongKindOfAccount() {
        assertThat(post("puppet", "live", ", 'config': {'hedging': 'required'}").detail(422))
                .contains("netting account");
    }

    @Test
    void withoutCashASessionHasTheAccountsBalance() {
        assertThat(post("ma-cross", "live", "").expect(201).get("cash").asDouble())
                .isCloseTo(100_000, within(100.0));
    }

    @Test
    void aTokenWithoutTheGrantCannotTradeLive() {
        SessionRequest request =
                new SessionRequest("ann", "puppet", SessionSpec.Mode.LIVE, null, "{}", null, Limits.NONE, null);
        assertThatThrownBy(() -> server.server().control().start(request, new Caller("t", "ann", Role.TRADER, false)))
                .hasMessageContaining("no grant for live");
        startPuppet("live", "[]", "", "");
        assertThatThrownBy(() -> server.server().control().resume(id, new Caller("t", "admin", Role.ADMIN, false)))
                .hasMessageContaining("no grant for live");
    }

    @Test
    void aRefusalRepeatsNeitherTokenNorAccount() {
        oanda.requireToken("another");
        try {
            assertThat(post("puppet", "live", "").detail(422))
                    .contains("401", "***")
                    .doesNotContain(TOKEN, ACCOUNT);
        } finally {
            oanda.requireToken(TOKEN);
        }
    }
}
