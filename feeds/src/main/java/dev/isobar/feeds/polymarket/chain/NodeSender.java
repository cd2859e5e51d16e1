package dev.isobar.feeds.polymarket.chain;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.core.gateway.SignedCall;
import dev.isobar.core.polymarket.ChainCall;
import dev.isobar.feeds.FeedException;
import dev.isobar.feeds.polymarket.signing.Deployment;
import dev.isobar.feeds.polymarket.signing.Signer;
import java.math.BigInteger;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.web3j.crypto.Hash;
import org.web3j.crypto.RawTransaction;

/** A plain key's own transactions. Sending one again is harmless, and its hash finds its receipt. */
final class NodeSender implements TransactionSender {
    private static final BigInteger MAX_GAS_PRICE_WEI = BigInteger.valueOf(5_000_000_000_000L);

    /** Behind one URL, the node that counts nonces can be ahead of the one that is asked for the receipt. */
    private static final int CHECKS_BEFORE_REPLACED = 20;

    private final PolygonNode node;
    private final Signer signer;
    private final Map<String, Integer> checksWithoutReceipt = new ConcurrentHashMap<>();

    NodeSender(PolygonNode node, Signer signer) {
        this.node = node;
        this.signer = signer;
    }

    @Override
    public void probe() {
        requireGasMoney(BigInteger.ONE);
    }

    private void requireGasMoney(BigInteger wei) {
        if (!node.number("eth_chainId").equals(BigInteger.valueOf(Deployment.CHAIN_ID))) {
            throw FeedException.permanent(
                    "ISOBAR_POLYGON_RPC_URL is not a node of Polygon, chain " + Deployment.CHAIN_ID);
        } else if (node.number("eth_getBalance", signer.address(), "latest").compareTo(wei) < 0) {
            throw FeedException.permanent("the key has too little POL to pay for gas");
        }
    }

    @Override
    public SignedCall sign(ChainCall call, String tag) {
        CallData data = CallData.of(call);
        BigInteger gas = withMargin(node.estimateGas(signer.address(), data));
        // A few wei from the tag keep two nodes from signing the very same transaction, and both taking it for their
        // own.
        BigInteger price = withMargin(node.number("eth_gasPrice")).add(BigInteger.valueOf(tag.hashCode() & 0xFFFFFF));
        if (price.compareTo(MAX_GAS_PRICE_WEI) > 0) {
            throw FeedException.permanent("gas costs more than 5,000 gwei");
        }
        requireGasMoney(gas.multiply(price));
        BigInteger nonce = node.number("eth_getTransactionCount", signer.address(), "pending");
        RawTransaction transaction = RawTransaction.createTransaction(nonce, price, gas, data.target(), data.data());
        return new SignedCall(nonce.longValue(), signer.sign(transaction, Deployment.CHAIN_ID));
    }

    private static BigInteger withMargin(BigInteger amount) {
        return amount.add(amount.shiftRight(1));
    }

    @Override
    public Progress send(SignedCall call) {
        try {
            node.call("eth_sendRawTransaction", call.payload());
        } catch (FeedException e) {
            if (!FeedException.messageOf(e).matches("(?i).*(already known|nonce too low).*")) {
                throw e;
            }
        }
        return new Progress.Pending(Hash.sha3(call.payload()));
    }

    @Override
    public Progress check(SignedCall call, @Nullable String receiptId) {
        String hash = Hash.sha3(call.payload());
        boolean nonceUsed = node.number("eth_getTransactionCount", signer.address(), "latest")
                        .longValue()
                > call.nonce();
        JsonNode receipt = node.call("eth_getTransactionReceipt", hash);
        if (receipt.isObject()) {
            checksWithoutReceipt.remove(hash);
            JsonNode finalized = node.call("eth_getBlockByNumber", "finalized", false);
            if (PolygonNode.number(finalized.path("number")).compareTo(PolygonNode.number(receipt.path("blockNumber")))
                    < 0) {
                return new Progress.Pending(hash);
            }
            return PolygonNode.number(receipt.path("status")).signum() > 0
                    ? new Progress.Done(hash)
                    : new Progress.Failed("transaction " + hash + " reverted");
        } else if (!nonceUsed) {
            return send(call);
        } else if (checksWithoutReceipt.merge(hash, 1, Integer::sum) < CHECKS_BEFORE_REPLACED) {
            return new Progress.Pending(hash);
        }
        checksWithoutReceipt.remove(hash);
        return new Progress.Failed("another transaction of the same key took its nonce");
    }
}
