package dev.isobar.feeds.chain;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.core.clob.ChainCall;
import dev.isobar.core.clob.SignedCall;
import dev.isobar.feeds.FeedSettings;
import dev.isobar.feeds.HttpReply;
import dev.isobar.feeds.HttpService;
import dev.isobar.feeds.Json;
import dev.isobar.feeds.Values;
import dev.isobar.feeds.signing.Deployment;
import dev.isobar.feeds.signing.Eip712;
import dev.isobar.feeds.signing.Signer;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Map;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.headers.RawHeader;
import org.jspecify.annotations.Nullable;
import org.web3j.crypto.Hash;
import org.web3j.utils.Numeric;

/**
 * A deposit wallet's calls, each as a signed batch for Polymarket's relayer. Only the relayer's reply names the transaction,
 * so a batch is submitted once: a second could fail for its used nonce, and hide that the first succeeded.
 */
final class RelayerCarrier implements Carrier {
    private static final String FACTORY = "0x00000000000Fb5C9ADea0298D729A0CB3823Cc07";
    private static final String CALL_TYPE = "Call(address target,uint256 value,bytes data)";
    private static final String BATCH_TYPE =
            "Batch(address wallet,uint256 nonce,uint256 deadline,Call[] calls)" + CALL_TYPE;
    private static final long VALID_SECONDS = 600;
    private static final long CLOCK_MARGIN_SECONDS = 60;

    private final HttpService http;
    private final Signer signer;
    private final String wallet;
    private final String key;

    RelayerCarrier(ActorSystem<?> system, FeedSettings feeds) {
        FeedSettings.Polymarket settings = feeds.polymarket();
        this.signer = settings.requireSigner();
        this.wallet = settings.wallet().address();
        this.key = settings.relayerKey();
        this.http = new HttpService(system, feeds.http(), "Polymarket's relayer", settings.relayerUrl(), key);
    }

    @Override
    public void probe() {
        nonce();
    }

    private long nonce() {
        return ask(HttpRequest.create()
                        .withUri(http.uri(
                                "/v1/account/transactions/params",
                                Map.of("address", signer.address(), "type", "WALLET"))))
                .parse(body -> Values.within(
                                "nonce",
                                Json.decimal(Json.parse(body), "nonce"),
                                BigDecimal.ZERO,
                                BigDecimal.valueOf(Long.MAX_VALUE))
                        .longValue());
    }

    @Override
    public SignedCall sign(ChainCall call, String tag) {
        CallData data = CallData.of(call);
        long nonce = nonce();
        long deadline = Instant.now().getEpochSecond() + VALID_SECONDS;
        byte[] one = Eip712.struct(
                CALL_TYPE,
                Eip712.word(data.target()),
                Eip712.word(0),
                Hash.sha3(Numeric.hexStringToByteArray(data.data())));
        byte[] batch = Eip712.struct(
                BATCH_TYPE, Eip712.word(wallet), Eip712.word(nonce), Eip712.word(deadline), Hash.sha3(one));
        ObjectNode request = Json.object()
                .put("type", "WALLET")
                .put("from", signer.address())
                .put("to", FACTORY)
                .put("nonce", Long.toString(nonce))
                .put(
                        "signature",
                        signer.sign(
                                Eip712.digest(Eip712.domain("DepositWallet", "1", Deployment.CHAIN_ID, wallet), batch)))
                .put("metadata", tag);
        request.putObject("depositWalletParams")
                .put("depositWallet", wallet)
                .put("deadline", Long.toString(deadline))
                .putArray("calls")
                .addObject()
                .put("target", data.target())
                .put("value", "0")
                .put("data", data.data());
        return new SignedCall(nonce, request.toString());
    }

    @Override
    public Progress send(SignedCall call) {
        HttpReply reply = ask(HttpRequest.POST(http.uri("/submit", Map.of()).toString())
                .withEntity(ContentTypes.APPLICATION_JSON, call.payload()));
        return reply.isRefusal()
                ? new Progress.Failed(reply.complaint())
                : new Progress.Pending(reply.parse(body -> Json.text(Json.parse(body), "transactionID")));
    }

    @Override
    public Progress check(SignedCall call, @Nullable String receiptId) {
        if (receiptId == null) {
            return checkByNonce(call);
        }
        String state = ask(HttpRequest.create().withUri(http.uri("/transaction", Map.of("id", receiptId))))
                .parse(body -> Json.parse(body).findPath("state").asText());
        return switch (state) {
            case "STATE_CONFIRMED" -> new Progress.Done(receiptId);
            case "STATE_FAILED", "STATE_INVALID" -> new Progress.Failed("the relayer reports " + state);
            default -> new Progress.Pending(receiptId);
        };
    }

    private Progress checkByNonce(SignedCall call) {
        long deadline =
                Json.parse(call.payload()).at("/depositWalletParams/deadline").asLong();
        boolean lapsed = Instant.now().getEpochSecond() > deadline + CLOCK_MARGIN_SECONDS;
        if (nonce() > call.nonce()) {
            return new Progress.Untraceable("the relayer's reply to wallet transaction " + call.nonce()
                    + " was lost, and that nonce is used. It is not in the ledger: compare with the wallet");
        }
        return lapsed ? new Progress.Failed("it never reached the relayer") : new Progress.Pending(null);
    }

    private HttpReply ask(HttpRequest request) {
        return http.exchange(request.addHeader(RawHeader.create("RELAYER_API_KEY", key))
                .addHeader(RawHeader.create("RELAYER_API_KEY_ADDRESS", signer.address())));
    }
}
