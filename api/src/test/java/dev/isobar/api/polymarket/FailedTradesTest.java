package dev.isobar.api.polymarket;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.isobar.core.Micros;
import dev.isobar.core.Side;
import dev.isobar.core.gateway.Settlement;
import dev.isobar.core.gateway.VenueReport;
import dev.isobar.core.market.Level;
import dev.isobar.core.order.Fill;
import dev.isobar.core.order.Intent;
import dev.isobar.core.order.OrderStatus;
import dev.isobar.core.order.Outcome;
import dev.isobar.core.order.TimeInForce;
import dev.isobar.core.session.Input;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A trade that has failed can be confirmed after all. */
class FailedTradesTest extends AgainstClob {
    private Trader trader;

    @BeforeEach
    void trade() {
        clob.useNex();
        trader = open();
    }

    private String submitAndFail(Intent intent) {
        clob.setSettling(false);
        clob.failNextTrade();
        String id = trader.submit(intent);
        until(trader, id, OrderStatus.FILLED);
        clob.setSettling(true);
        untilQuiet();
        assertThat(trader.orders.get(id).status()).isEqualTo(OrderStatus.CANCELLED);
        return id;
    }

    private void confirm(String id) {
        clob.confirmFailedTrades();
        until(() -> trader.orders.get(id).status() == OrderStatus.FILLED);
        assertLedgersEqualTheWallet();
    }

    @Test
    void aPurchaseIsBookedAgain() {
        String id = submitAndFail(buy(10, 42, TimeInForce.FAK));
        confirm(id);

        assertThat(trader.sharesMicros(Outcome.YES)).isEqualTo(Micros.of(10));
        assertThat(trader.orders.get(id).statusReason()).isNull();
        assertThat(trader.fills)
                .extracting(Fill::side, Fill::reverses)
                .containsExactly(tuple(Side.BUY, null), tuple(Side.SELL, "f1"), tuple(Side.BUY, null));
        until(trader, trader.submit(sell(10, 40)), OrderStatus.FILLED);
    }

    @Test
    void aMarketBuyThatRoundingLeftShortIsFilledAgain() {
        String id = submitAndFail(new Intent.Limit(
                market.marketId(),
                Outcome.YES,
                Side.BUY,
                new BigDecimal("10.01"),
                BigDecimal.valueOf(42),
                TimeInForce.FOK,
                false,
                null,
                null));
        confirm(id);
        assertThat(trader.orders.get(id).filledQtyMicros()).isEqualTo(Micros.of(10));
    }

    @Test
    void aSaleIsBookedAgain() {
        trader.submit(buy(10, 42, TimeInForce.FAK));
        untilQuiet();
        confirm(submitAndFail(sell(10, 40)));
        assertThat(trader.account().positions()).isEmpty();
        assertThat(trader.account().availableCashMicros())
                .isEqualTo(trader.account().cashMicros());
    }

    @Test
    void aSaleIsBookedAgainOnceTheSaleThatReplacedItHasFailed() {
        trader.submit(buy(10, 42, TimeInForce.FAK));
        untilQuiet();
        String first = submitAndFail(sell(10, 40));
        clob.setSettling(false);
        clob.failNextTrade();
        until(trader, trader.submit(sell(10, 40)), OrderStatus.FILLED);
        clob.confirmFailedTrades();
        until(() -> !trader.discrepancies.isEmpty());

        clob.setSettling(true);
        until(() -> trader.orders.get(first).status() == OrderStatus.FILLED);
        untilQuiet();
        assertThat(ledgers()).isEqualTo(wallet());
    }

    @Test
    void itIsFoundLongAfterItsMatchByANodeThatWasDown() {
        String id = submitAndFail(buy(10, 42, TimeInForce.FAK));
        trader.kill();
        clob.ageTrades(Duration.ofHours(3));
        clob.confirmFailedTrades();
        trader.takeUp(newNode());
        confirm(id);
    }

    @Test
    void itIsStillWatchedAfterManyOtherOrdersHaveEnded() {
        String id = submitAndFail(buy(10, 42, TimeInForce.FAK));
        for (int round = 0; round < 3; round++) {
            trader.submit(Stream.generate(() -> buy(10, 20, TimeInForce.FAK))
                    .limit(45)
                    .toArray(Intent[]::new));
            untilQuiet();
        }
        confirm(id);
    }

    @Test
    void aSessionThatHasEndedWatchesItForAnHour() {
        submitAndFail(buy(10, 42, TimeInForce.FAK));
        trader.step(new Input.Stop("done"));
        assertThat(trader.engine().lifecycle().ended()).isTrue();
        assertThat(trader.engine().isFinished()).isFalse();

        trader.aheadMs = Duration.ofMinutes(61).toMillis();
        trader.step();
        assertThat(trader.engine().isFinished()).isTrue();
    }

    @Test
    void sharesThatArriveAfterTheResolutionArePaidOut() {
        String id = submitAndFail(buy(10, 42, TimeInForce.FAK));
        resolve(trader, Micros.ONE);
        confirm(id);
        assertThat(clob.cashMicros()).isGreaterThan(WALLET_MICROS);
    }

    @ParameterizedTest
    @CsvSource({
        "FAILED CONFIRMED, 4",
        "FAILED PENDING, 0",
        "PENDING FAILED PENDING FAILED, 0",
        "PENDING FAILED CONFIRMED FAILED CONFIRMED PENDING, 4"
    })
    void onlyAConfirmationIsFinalInWhateverOrderTheNewsComes(String news, long shares) {
        trader.losesCommands = true;
        String hash = trader.orders.get(trader.submit(bid(41))).venueOrderId();
        for (String settlement : news.split(" ", -1)) {
            trader.step(new Input.Reported(new VenueReport.Matched(
                    hash, "t1", List.of(new Level(410_000, Micros.of(4))), true, Settlement.valueOf(settlement))));
        }
        assertThat(trader.sharesMicros(Outcome.YES)).isEqualTo(Micros.of(shares));
        assertThat(trader.account().availableCashMicros()).isLessThan(Micros.of(996));
    }
}
