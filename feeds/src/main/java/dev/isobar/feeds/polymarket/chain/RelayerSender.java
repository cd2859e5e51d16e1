package dev.isobar.feeds.polymarket.chain;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.core.gateway.SignedCall;
import dev.isobar.core.polymarket.ChainCall;
import dev.isobar.core.polymarket.Wallet;
import dev.isobar.feeds.FeedException;
import dev.isobar.feeds.FeedJson;
import dev.isobar.feeds.FeedSettings;
import dev.isobar.feeds.HttpReply;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.pekko.actor.typed.ActorSystem;
import org.jspecify.annotations.Nullable;

/**
 * The calls of a deposit, Safe or proxy wallet, through Polymarket's relayer. Only the relayer's reply names the transaction,
 * so a signed request is submitted once: a second could fail for its used nonce, and hide that the first succeeded.
 */
final class RelayerSender implements TransactionSender {
    private static final long VALID_SECONDS = 600;
    private static final long CLOCK_MARGIN_SECONDS = 60;

    /** Only a deposit wallet signs a deadline. A request of any kind carries one at the end of its metadata, after this. */
    private static final String UNTIL = " until ";

    /** Used without a node's estimate. With less a call may run out of gas, and the relayer cannot forward much more. */
    private static final BigInteger PROXY_GAS_LIMIT = BigInteger.valueOf(1_000_000);

    private static final Pattern TEMPORARY_REFUSAL = Pattern.compile("(?i)wallet busy|in-flight action|nonce");
    private static final Pattern NAMED_NONCE = Pattern.compile("(?i)on-chain nonce\\s+(\\d{1,18})\\b");

    private final Relayer relayer;
    private final RelayRequests requests;
    private final Wallet wallet;
    private final @Nullable PolygonNode node;

    /** The nonce that the last refusal named. The one that the relayer hands out can lag behind it. */
    private final AtomicReference<@Nullable Long> namedNonce = new AtomicReference<>();

    RelayerSender(ActorSystem<?> system, FeedSettings feeds) {
        this.wallet = feeds.polymarket().wallet();
        this.relayer = new Relayer(system, feeds);
        this.requests = new RelayRequests(feeds.polymarket().requireSigner(), wallet.address());
        this.node = PolygonNode.ifSet(system, feeds);
    }

    @Override
    public void probe() {
        relayer.next();
    }

    @Override
    public SignedCall sign(ChainCall call, String tag) {
        CallData data = CallData.of(call);
        Relayer.Next next = relayer.next();
        long nonce = Objects.requireNonNullElse(namedNonce.getAndSet(null), next.nonce());
        long deadlineSeconds = Instant.now().getEpochSecond() + VALID_SECONDS;
        ObjectNode request = switch (wallet.type()) {
            case DEPOSIT -> requests.ofDepositWallet(data, nonce, deadlineSeconds);
            case SAFE -> requests.ofSafe(data, nonce);
            case PROXY -> {
                CallData outer = RelayRequests.throughProxy(data);
                yield requests.ofProxy(outer, nonce, next.relay(), proxyGasLimit(outer));
            }
            case KEY -> throw new IllegalStateException("A plain key sends its own transactions");
        };
        return new SignedCall(
                nonce, request.put("metadata", tag + UNTIL + deadlineSeconds).toString());
    }

    /** A node that fails is as good as none. One that says that the call would revert is believed. */
    private BigInteger proxyGasLimit(CallData call) {
        try {
            return node == null ? PROXY_GAS_LIMIT : node.estimateGas(wallet.keyAddress(), call);
        } catch (FeedException e) {
            if (e.permanent()) {
                throw e;
            }
            return PROXY_GAS_LIMIT;
        }
    }

    @Override
    public Progress send(SignedCall call) {
        HttpReply reply = relayer.submit(call.payload());
        if (!reply.isRefusal()) {
            return new Progress.Pending(reply.parse(body -> FeedJson.text(FeedJson.parse(body), "transactionID")));
        } else if (reply.status() != 429
                && !TEMPORARY_REFUSAL.matcher(reply.body()).find()) {
            return new Progress.Failed(reply.complaint());
        }
        Matcher named = NAMED_NONCE.matcher(reply.body());
        namedNonce.set(named.find() ? Long.valueOf(named.group(1)) : null);
        return new Progress.TurnedAway(reply.complaint());
    }

    @Override
    public Progress check(SignedCall call, @Nullable String receiptId) {
        if (receiptId == null) {
            return checkByNonce(call);
        }
        String state = relayer.state(receiptId);
        return switch (state) {
            case "STATE_CONFIRMED" -> new Progress.Done(receiptId);
            case "STATE_FAILED", "STATE_INVALID" -> new Progress.Failed("the relayer reports " + state);
            default -> new Progress.Pending(receiptId);
        };
    }

    private Progress checkByNonce(SignedCall call) {
        boolean lapsed = Instant.now().getEpochSecond() > deadlineSeconds(call) + CLOCK_MARGIN_SECONDS;
        long nextNonce = relayer.next().nonce();
        // A nonce below the one that a refusal named is stale, and says nothing of this request.
        if (nextNonce > call.nonce() || (lapsed && nextNonce < call.nonce())) {
            return new Progress.Untraceable("the relayer's reply to wallet transaction " + call.nonce()
                    + " was lost, and that nonce may be used. It is not in the ledger: compare with the wallet");
        }
        return lapsed ? new Progress.Failed("it never reached the relayer") : new Progress.Pending(null);
    }

    private static long deadlineSeconds(SignedCall call) {
        JsonNode request = FeedJson.parse(call.payload());
        JsonNode signed = request.at("/depositWalletParams/deadline");
        String metadata = request.path("metadata").asText();
        return signed.isMissingNode()
                ? Long.parseLong(metadata.substring(metadata.lastIndexOf(UNTIL) + UNTIL.length()))
                : signed.asLong();
    }
}
