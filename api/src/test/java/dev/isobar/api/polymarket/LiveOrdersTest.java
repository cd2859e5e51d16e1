package dev.isobar.api.polymarket;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.isobar.core.Micros;
import dev.isobar.core.Side;
import dev.isobar.core.account.Position;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.core.order.Fill;
import dev.isobar.core.order.Intent;
import dev.isobar.core.order.OrderStatus;
import dev.isobar.core.order.Outcome;
import dev.isobar.core.order.TimeInForce;
import dev.isobar.core.polymarket.Wallet;
import dev.isobar.core.session.Input;
import dev.isobar.simulator.ClobFault;
import dev.isobar.simulator.MarketVersion;
import dev.isobar.simulator.Service;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class LiveOrdersTest extends AgainstClob {
    @ParameterizedTest
    @CsvSource({"KEY,V1", "PROXY,V2", "SAFE,V1", "DEPOSIT,V1", "DEPOSIT,V2"})
    void everyWalletTradesUnderTheHashThatItStored(Wallet.Type type, MarketVersion version) {
        useWallet(type);
        Trader trader = open(version);
        String id = trader.submit(order(Side.BUY, Outcome.NO, 10, 61, TimeInForce.GTC));
        String storedHash = trader.orders.get(id).venueOrderId();

        until(trader, id, OrderStatus.FILLED);
        assertThat(clob.orders()).containsExactly(storedHash);
        assertThat(trader.fills)
                .extracting(Fill::qtyMicros, Fill::priceMicros, Fill::maker)
                .containsExactly(tuple(10_000_000L, 600_000L, false));
        assertLedgersEqualTheWallet();
    }

    @Test
    void aRestingOrderFillsAsMakerAndTheRestIsCancelled() {
        Trader trader = open();
        String id = trader.submit(bid(41));
        until(trader, id, OrderStatus.OPEN);
        strangerTrades(Side.SELL, 4, 41);
        trader.submit(new Intent.Cancel(id, null));

        assertThat(until(trader, id, OrderStatus.CANCELLED).filledQtyMicros()).isEqualTo(Micros.of(4));
        assertThat(trader.fills)
                .extracting(Fill::priceMicros, Fill::feeMicros, Fill::maker)
                .containsExactly(tuple(410_000L, 0L, true));
        assertLedgersEqualTheWallet();
        assertThat(trader.account().availableCashMicros())
                .isEqualTo(trader.account().cashMicros());
    }

    @Test
    void aMarketBuySpendsItsMoneyAndOneThatFindsNothingIsCancelled() {
        Trader trader = open();
        assertThat(until(trader, trader.submit(buy(10, 50, TimeInForce.FOK)), OrderStatus.FILLED)
                        .filledQtyMicros())
                .isEqualTo(11_904_700);
        until(trader, trader.submit(buy(10, 41, TimeInForce.FAK)), OrderStatus.CANCELLED);
        venue.emit(new FeedEvent.LevelChanged(0, market.marketId(), Side.SELL, 420_000, Micros.of(6)));
        assertThat(until(trader, trader.submit(buy(10, 42, TimeInForce.IOC)), OrderStatus.CANCELLED)
                        .filledQtyMicros())
                .isEqualTo(Micros.of(6));
        assertLedgersEqualTheWallet();
    }

    @Test
    void theUserChannelAloneBringsAFill() {
        Trader trader = open();
        String id = trader.submit(bid(41));
        until(trader, id, OrderStatus.OPEN);
        clob.dropUserSockets();
        until(() -> clob.userSockets() == 1);
        clob.setQueriesFail(true);
        strangerTrades(Side.SELL, 10, 41);

        until(trader, id, OrderStatus.FILLED);
        assertLedgersEqualTheWallet();
    }

    @Test
    void manyOrdersGoInBatchesAndAStopCancelsThemAll() {
        Trader trader = open();
        trader.submit(Stream.generate(() -> bid(10)).limit(70).toArray(Intent[]::new));
        until(() -> clob.restingOrders().size() == 70);
        assertThat(clob.batchSizes()).contains(15);

        trader.step(new Input.Stop("done"));
        until(trader.engine()::isFinished);
        assertThat(clob.restingOrders()).isEmpty();
    }

    @Test
    void anOrderExpiresSoonerThanTheVenueWouldLetIt() {
        Trader trader = open();
        until(
                trader,
                trader.submit(new Intent.Limit(
                        market.marketId(),
                        Outcome.YES,
                        Side.BUY,
                        BigDecimal.TEN,
                        BigDecimal.TEN,
                        TimeInForce.GTD,
                        false,
                        System.currentTimeMillis() + 500,
                        null)),
                OrderStatus.EXPIRED);
        assertThat(clob.restingOrders()).isEmpty();
    }

    /** Polymarket/py-clob-client 290. */
    @Test
    void sharesCannotBeSoldUntilTheyAreConfirmed() {
        Trader trader = open();
        clob.setSettling(false);
        until(trader, trader.submit(buy(5, 42, TimeInForce.FAK)), OrderStatus.FILLED);
        trader.kill();
        trader.takeUp(newNode());
        untilRunning(trader);
        assertThat(until(trader, trader.submit(sell(5, 40)), OrderStatus.DENIED).statusReason())
                .contains("5 more await confirmation");

        clob.setSettling(true);
        untilQuiet();
        until(trader, trader.submit(sell(5, 40)), OrderStatus.FILLED);
        assertLedgersEqualTheWallet();
    }

    /** Polymarket/py-clob-client-v2 34: a strategy that sees no position while the trade settles would buy again. */
    @Test
    void aMatchedTradeCountsAtOnceAndIsReversedIfItFailsOnChain() {
        Trader trader = open();
        clob.setSettling(false);
        clob.failNextTrade();
        String id = trader.submit(buy(10, 42, TimeInForce.FAK));
        until(trader, id, OrderStatus.FILLED);
        assertThat(trader.sharesMicros(Outcome.YES)).isEqualTo(Micros.of(10));

        clob.setSettling(true);
        assertLedgersEqualTheWallet();
        assertThat(wallet()).containsExactly(WALLET_MICROS, 0L, 0L);
        assertThat(trader.fills)
                .extracting(Fill::side, Fill::reverses)
                .containsExactly(tuple(Side.BUY, null), tuple(Side.SELL, "f1"));
        assertThat(until(trader, id, OrderStatus.CANCELLED).statusReason()).contains("failed on chain");
        assertThat(trader.orders.get(id).filledQtyMicros()).isZero();
    }

    @Test
    void aSaleThatFailsPutsTheSharesBackAtTheirCost() {
        Trader trader = open();
        trader.submit(buy(10, 42, TimeInForce.FAK));
        untilQuiet();
        List<Position> before = trader.account().positions();
        clob.failNextTrade();
        trader.submit(sell(10, 40));

        assertLedgersEqualTheWallet();
        assertThat(trader.fills).hasSize(3);
        assertThat(trader.account().positions()).isNotEmpty().isEqualTo(before);
    }

    /** Polymarket/py-clob-client-v2 54. */
    @Test
    void aVenueThatWantsADepositWalletSaysWhatToSet() {
        clob.requireDepositWallet();
        Trader trader = open();
        assertThat(until(trader, trader.submit(bid(10)), OrderStatus.REJECTED).statusReason())
                .contains("maker address not allowed", "ISOBAR_POLYMARKET_WALLET_TYPE=deposit");
    }

    @Test
    void anOrderOutlastsARestartAndARateLimitButNotPostOnlyMode() {
        Trader trader = open();
        clob.failNextPosts(ClobFault.RESTARTING, ClobFault.RATE_LIMITED);
        until(trader, trader.submit(bid(10)), OrderStatus.OPEN);
        assertThat(clob.batchSizes()).hasSize(3);

        clob.setPostOnlyMode(true);
        String postOnly = trader.submit(
                bid(11),
                new Intent.Limit(
                        market.marketId(),
                        Outcome.YES,
                        Side.BUY,
                        BigDecimal.TEN,
                        BigDecimal.TEN,
                        TimeInForce.GTC,
                        true,
                        null,
                        null));
        assertThat(until(trader, "o2", OrderStatus.REJECTED).statusReason()).contains("post-only");
        until(trader, postOnly, OrderStatus.OPEN);
    }

    @Test
    void sessionsThatShareAWalletKeepTheirOwnFillsAndNeverTradeWithEachOther() {
        Trader bidder = open();
        Trader neighbour = join(gateway);
        String bid = bidder.submit(bid(41));
        until(bidder, bid, OrderStatus.OPEN);
        Trader elsewhere = join(newNode());

        for (Trader other : List.of(neighbour, elsewhere)) {
            assertThat(until(
                                    other,
                                    other.submit(order(Side.BUY, Outcome.NO, 10, 59, TimeInForce.FAK)),
                                    OrderStatus.DENIED)
                            .statusReason())
                    .contains("same wallet");
        }
        neighbour.submit(buy(7, 42, TimeInForce.FAK));
        strangerTrades(Side.SELL, 10, 41);
        until(bidder, bid, OrderStatus.FILLED);

        assertLedgersEqualTheWallet();
        assertThat(traders)
                .extracting(trader -> trader.sharesMicros(Outcome.YES))
                .containsExactly(Micros.of(10), Micros.of(7), 0L);
        assertThat(clob.selfTrades()).isZero();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anOrderThatReadsMatchedWithAPartLeftIsOffTheBook(boolean withUserChannel) {
        simulator.fail(Service.USER_SOCKET, withUserChannel ? 0 : Integer.MAX_VALUE, 503);
        Trader trader = open();
        venue.emit(new FeedEvent.LevelChanged(0, market.marketId(), Side.SELL, 420_000, Micros.of(7)));
        clob.cancelRestOfNextOrder();

        assertThat(until(trader, trader.submit(bid(42)), OrderStatus.CANCELLED).filledQtyMicros())
                .isEqualTo(Micros.of(7));
        assertLedgersEqualTheWallet();
        assertThat(trader.account().availableCashMicros())
                .isEqualTo(trader.account().cashMicros());
        resolve(trader, Micros.ONE);
        assertLedgersEqualTheWallet();
        assertThat(trader.account().positions()).isEmpty();
    }

    @Test
    void anOrderThatIsCancelledAsItIsPlacedIsNeverOpen() {
        simulator.fail(Service.USER_SOCKET, Integer.MAX_VALUE, 503);
        Trader trader = open();
        clob.setQueriesFail(true);
        clob.cancelRestOfNextOrder();
        String id = trader.submit(bid(41));
        until(() -> trader.orders.get(id).status() != OrderStatus.PENDING);
        assertThat(trader.statuses).containsOnly(OrderStatus.PENDING, OrderStatus.CANCELLED);
    }

    @ParameterizedTest
    @EnumSource(names = {"FOK", "FAK"})
    void anOrderThatIsKilledWithA500IsCancelledAndNeverUnknown(TimeInForce tif) {
        clob.useNex();
        Trader trader = open();
        until(trader, trader.submit(buy(10, 41, tif)), OrderStatus.CANCELLED);
        assertThat(trader.statuses).doesNotContain(OrderStatus.UNKNOWN);
    }

    @Test
    void aVenueWithoutTheBalanceRefreshStillFundsASessionAndItsMints() {
        clob.useNex();
        Trader trader = open();
        assertThat(gateway.cashMicros()).isEqualTo(WALLET_MICROS);
        until(trader, trader.submit(mint(30)), OrderStatus.FILLED);
        assertThat(trader.log).noneMatch(line -> line.contains("not refreshed"));
    }

    @Test
    void aHeartbeatThatHangsIsFollowedByAnotherBeforeItsRequestTimesOut() {
        overrides.put("http.timeout", "10m");
        Trader trader = open();
        until(trader, trader.submit(bid(41)), OrderStatus.OPEN);
        clob.hangNextHeartbeats(2);
        long before = clob.heartbeats();
        until(() -> clob.heartbeats() > before + 1);
        assertThat(clob.restingOrders()).hasSize(1);
    }
}
