package dev.isobar.api.polymarket;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isobar.core.Micros;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.core.order.OrderStatus;
import dev.isobar.core.order.Outcome;
import dev.isobar.core.order.TimeInForce;
import dev.isobar.core.polymarket.Wallet;
import dev.isobar.core.session.Input;
import dev.isobar.core.session.Scheduled;
import dev.isobar.core.session.SessionStatus;
import dev.isobar.simulator.MarketVersion;
import dev.isobar.simulator.Service;
import dev.isobar.simulator.polymarket.RelayerFault;
import java.time.Duration;
import java.util.Collections;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ChainCallsTest extends AgainstClob {
    @ParameterizedTest
    @CsvSource({"KEY,V1", "KEY,V2", "DEPOSIT,V1", "DEPOSIT,V2", "PROXY,V1", "PROXY,V2", "SAFE,V1", "SAFE,V2"})
    void mintsMergesAndRedeems(Wallet.Type type, MarketVersion version) {
        useWallet(type);
        Trader trader = open(version);
        String mint = trader.submit(mint(30));
        assertThat(trader.account().availableCashMicros()).isEqualTo(Micros.of(970));
        until(trader, mint, OrderStatus.FILLED);
        String merge = trader.submit(merge(10));
        until(trader, trader.submit(sell(25, 40)), OrderStatus.DENIED);
        until(trader, merge, OrderStatus.FILLED);
        assertThat(wallet()).containsExactly(Micros.of(9_980), Micros.of(20), Micros.of(20));
        assertLedgersEqualTheWallet();

        venue.emit(new FeedEvent.Resolved(0, market.marketId(), 0));
        trader.step(new Input.Resolved(0, 0));
        assertThat(trader.account().availableCashMicros()).isEqualTo(Micros.of(980));
        untilQuiet();
        assertThat(trader.account().availableCashMicros()).isEqualTo(Micros.of(1_000));
        assertThat(clob.cashMicros()).isEqualTo(WALLET_MICROS);
    }

    @Test
    void aMintWhoseReplyIsLostWithItsNodeHappensOnce() {
        Trader trader = open();
        clob.loseNextChainReply();
        String id = trader.submit(mint(30));
        until(() -> clob.transactions() == 1);
        trader.kill();
        trader.takeUp(newNode());

        until(trader, id, OrderStatus.FILLED);
        assertThat(clob.transactions()).isEqualTo(1);
        assertLedgersEqualTheWallet();
    }

    @Test
    void aLostReplyOfTheRelayerPausesTheSessionRatherThanGuess() {
        useWallet(Wallet.Type.DEPOSIT);
        Trader trader = open();
        clob.loseNextChainReply();
        until(trader, trader.submit(mint(30)), OrderStatus.CANCELLED);
        assertThat(trader.engine().status()).isEqualTo(SessionStatus.PAUSED);
        assertThat(clob.transactions()).isEqualTo(1);
    }

    @Test
    void aCallThatRevertsIsRejectedAndFreesItsCash() {
        Trader trader = open();
        clob.revertNextChainCall();
        assertThat(until(trader, trader.submit(mint(30)), OrderStatus.REJECTED).statusReason())
                .contains("reverted");
        assertThat(trader.account().availableCashMicros()).isEqualTo(Micros.of(1_000));
        assertLedgersEqualTheWallet();
    }

    @Test
    void aRedemptionIsTriedAgainUntilTheChainKnowsTheResult() {
        Trader trader = open();
        until(trader, trader.submit(mint(30)), OrderStatus.FILLED);
        trader.step(new Input.Resolved(0, Micros.ONE));
        until(() -> trader.engine().nextDueMs() != Scheduled.NEVER);
        assertThat(clob.cashMicros()).isEqualTo(Micros.of(9_970));

        venue.emit(new FeedEvent.Resolved(0, market.marketId(), Micros.ONE));
        trader.aheadMs = Duration.ofMinutes(2).toMillis();
        trader.step();
        assertLedgersEqualTheWallet();
        assertThat(clob.cashMicros()).isEqualTo(WALLET_MICROS);
    }

    @Test
    void withoutARelayerKeyAMintIsDeniedAndTheLogSaysToRedeemByHand() {
        useWallet(Wallet.Type.SAFE);
        overrides.put("polymarket.relayer-key", "");
        Trader trader = open();
        assertThat(until(trader, trader.submit(mint(30)), OrderStatus.DENIED).statusReason())
                .contains("ISOBAR_POLYMARKET_RELAYER_KEY");
        clob.setSettling(false);
        until(trader, trader.submit(buy(10, 42, TimeInForce.FAK)), OrderStatus.FILLED);

        trader.step(new Input.Resolved(0, Micros.ONE));
        assertThat(trader.sharesMicros(Outcome.YES))
                .as("no payout before the trade has settled")
                .isEqualTo(Micros.of(10));
        clob.setSettling(true);
        untilQuiet();
        assertThat(trader.log).anyMatch(line -> line.startsWith("Redeem $10 from market"));
        assertThat(trader.account().cashMicros() - trader.account().availableCashMicros())
                .isEqualTo(Micros.of(10));
    }

    @Test
    void aProxyWalletMintsWhileItsNodeIsDown() {
        useWallet(Wallet.Type.PROXY);
        simulator.fail(Service.POLYGON, Integer.MAX_VALUE, 503);
        Trader trader = open();
        until(trader, trader.submit(mint(30)), OrderStatus.FILLED);
        assertLedgersEqualTheWallet();
    }

    @Test
    void aProxyWalletNeedsNoNode() {
        useWallet(Wallet.Type.PROXY);
        overrides.put("polymarket.rpc-url", "");
        Trader trader = open();
        until(trader, trader.submit(mint(30)), OrderStatus.FILLED);
        assertLedgersEqualTheWallet();
    }

    @ParameterizedTest
    @EnumSource(names = {"DEPOSIT", "SAFE", "PROXY"})
    void aTransactionThatTheRelayerTurnsAwayIsSignedAgain(Wallet.Type type) {
        useWallet(type);
        Trader trader = open();
        clob.failNextRelays(RelayerFault.RATE_LIMITED, RelayerFault.WALLET_BUSY, RelayerFault.NONCE_TAKEN);
        until(trader, trader.submit(mint(30)), OrderStatus.FILLED);
        assertThat(wallet()).containsExactly(Micros.of(9_970), Micros.of(30), Micros.of(30));
        assertLedgersEqualTheWallet();
    }

    @Test
    void aRelayerThatStaysBusyIsGivenUpAfterTenTries() {
        useWallet(Wallet.Type.DEPOSIT);
        overrides.put("polymarket.poll", "10ms");
        Trader trader = open();
        clob.failNextRelays(Collections.nCopies(10, RelayerFault.WALLET_BUSY).toArray(RelayerFault[]::new));
        assertThat(until(trader, trader.submit(mint(30)), OrderStatus.REJECTED).statusReason())
                .contains("wallet busy");
        until(trader, trader.submit(mint(7)), OrderStatus.FILLED);
        assertLedgersEqualTheWallet();
    }

    @Test
    void aTransactionThatWasTurnedAwayHappensOnceAfterATakeover() {
        Trader trader = withAMintTurnedAway();
        trader.kill();
        overrides.put("polymarket.poll", "40ms");
        trader.takeUp(newNode());

        until(trader, "o1", OrderStatus.FILLED);
        assertThat(clob.sharesMicros(market.yesTokenId())).isEqualTo(Micros.of(30));
        assertLedgersEqualTheWallet();
    }

    @Test
    void aPauseCancelsATransactionThatWasTurnedAway() {
        Trader trader = withAMintTurnedAway();
        trader.step(new Input.Pause("enough"));
        until(trader, "o1", OrderStatus.CANCELLED);
        assertThat(wallet()).containsExactly(WALLET_MICROS, 0L, 0L);
    }

    private Trader withAMintTurnedAway() {
        useWallet(Wallet.Type.DEPOSIT);
        overrides.put("polymarket.poll", "500ms");
        Trader trader = open();
        clob.failNextRelays(RelayerFault.NONCE_TAKEN);
        trader.submit(mint(30));
        until(() -> trader.log.toString().contains("does not match on-chain nonce")
                || !trader.orders.get("o1").status().isWorking());
        assertThat(trader.orders.get("o1").status()).isEqualTo(OrderStatus.PENDING);
        return trader;
    }
}
