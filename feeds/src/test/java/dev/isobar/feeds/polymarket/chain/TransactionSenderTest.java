package dev.isobar.feeds.polymarket.chain;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.core.Micros;
import dev.isobar.core.gateway.SignedCall;
import dev.isobar.core.order.Outcome;
import dev.isobar.core.polymarket.ChainCall;
import dev.isobar.core.polymarket.Contract;
import dev.isobar.feeds.AgainstSimulator;
import dev.isobar.feeds.FeedJson;
import dev.isobar.feeds.polymarket.chain.TransactionSender.Progress;
import dev.isobar.feeds.polymarket.gamma.GammaClient;
import java.time.Instant;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What becomes of a call that was signed and stored, and then did not reach the chain. */
class TransactionSenderTest extends AgainstSimulator {
    private static final String KEY = "polymarket.private-key = \"" + "1d".repeat(32) + "\"";
    private static final String DEPOSIT_WALLET =
            KEY + ", polymarket { wallet-type = deposit, relayer-key = relayer-key, wallet = \"0x" + "2".repeat(40)
                    + "\" }";

    private Contract contract;

    @BeforeEach
    void listAMarket() {
        String slug = simulator.list(LONDON).slug();
        contract = result(new GammaClient(kit.system(), settings("")).listing(slug))
                .contracts()
                .getFirst();
    }

    @Test
    void aTransactionThatNeverLeftIsSentByItsCheck() {
        TransactionSender node = TransactionSender.of(kit.system(), settings(KEY));
        SignedCall call = node.sign(mint(5), "ours");

        assertThat(node.check(call, null)).isInstanceOf(Progress.Pending.class);
        assertThat(node.check(call, null)).isInstanceOf(Progress.Done.class);
        assertThat(mintedMicros()).isEqualTo(Micros.of(5));
    }

    @Test
    void aTransactionWhoseNonceAnotherTookFailsAtTheTwentiethCheck() {
        TransactionSender node = TransactionSender.of(kit.system(), settings(KEY));
        SignedCall ours = node.sign(mint(5), "ours");
        node.send(node.sign(mint(7), "theirs"));

        Progress pending = node.send(ours);

        assertThat(pending).isInstanceOf(Progress.Pending.class);
        assertThat(Stream.generate(() -> node.check(ours, null)).limit(19).toList())
                .containsOnly(pending);
        assertThat(node.check(ours, null))
                .isEqualTo(new Progress.Failed("another transaction of the same key took its nonce"));
        assertThat(mintedMicros()).isEqualTo(Micros.of(7));
    }

    @Test
    void aBatchThatNeverLeftIsNotSentAgainAndFailsAMinuteAfterItsDeadline() {
        TransactionSender relayer = TransactionSender.of(kit.system(), settings(DEPOSIT_WALLET));
        SignedCall call = relayer.sign(mint(5), "ours");

        assertThat(relayer.check(call, null)).isEqualTo(new Progress.Pending(null));
        assertThat(relayer.check(overdue(call, 1), null)).isEqualTo(new Progress.Pending(null));
        assertThat(relayer.check(overdue(call, 61), null))
                .isEqualTo(new Progress.Failed("it never reached the relayer"));
        assertThat(simulator.clob().transactions()).isZero();
    }

    @Test
    void aLapsedBatchWhoseNonceIsUsedMayHaveTakenEffect() {
        TransactionSender relayer = TransactionSender.of(kit.system(), settings(DEPOSIT_WALLET));
        SignedCall call = relayer.sign(mint(5), "ours");
        relayer.send(call);

        assertThat(relayer.check(overdue(call, 61), null)).isInstanceOf(Progress.Untraceable.class);
        assertThat(mintedMicros()).isEqualTo(Micros.of(5));
    }

    private ChainCall mint(long pairs) {
        return new ChainCall(ChainCall.Kind.MINT, contract, Outcome.YES, Micros.of(pairs));
    }

    private long mintedMicros() {
        return simulator.clob().sharesMicros(contract.yesTokenId());
    }

    /** The batch as the store would hold it, had it been signed long ago. */
    private static SignedCall overdue(SignedCall call, long seconds) {
        JsonNode batch = FeedJson.parse(call.payload());
        batch.withObjectProperty("depositWalletParams")
                .put("deadline", Long.toString(Instant.now().getEpochSecond() - seconds));
        return new SignedCall(call.nonce(), batch.toString());
    }

    @ParameterizedTest
    @ValueSource(strings = {"safe", "proxy"})
    void aRequestThatSignsNoDeadlineIsGivenUpAsABatchIs(String type) {
        TransactionSender relayer =
                TransactionSender.of(kit.system(), settings(DEPOSIT_WALLET.replace("deposit", type)));
        SignedCall call = relayer.sign(mint(5), "ours");
        SignedCall old = new SignedCall(call.nonce(), call.payload().replaceFirst("until \\d+", "until 1"));

        assertThat(relayer.check(call, null)).isEqualTo(new Progress.Pending(null));
        assertThat(relayer.check(old, null)).isEqualTo(new Progress.Failed("it never reached the relayer"));
    }

    @Test
    void aLapsedBatchCannotBeTracedByANonceThatTrailsItsOwn() {
        TransactionSender relayer = TransactionSender.of(kit.system(), settings(DEPOSIT_WALLET));
        SignedCall ahead =
                new SignedCall(3, overdue(relayer.sign(mint(5), "ours"), 61).payload());

        assertThat(relayer.check(ahead, null)).isInstanceOf(Progress.Untraceable.class);
    }
}
