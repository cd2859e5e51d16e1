package dev.isobar.feeds.polymarket.chain;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.feeds.FeedJson;
import dev.isobar.feeds.polymarket.signing.Deployment;
import dev.isobar.feeds.polymarket.signing.Eip712;
import dev.isobar.feeds.polymarket.signing.Signer;
import dev.isobar.feeds.polymarket.signing.WalletAddresses;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.web3j.abi.datatypes.Address;
import org.web3j.abi.datatypes.DynamicArray;
import org.web3j.abi.datatypes.DynamicBytes;
import org.web3j.abi.datatypes.DynamicStruct;
import org.web3j.abi.datatypes.generated.Uint256;
import org.web3j.abi.datatypes.generated.Uint8;
import org.web3j.crypto.Hash;
import org.web3j.crypto.Sign;
import org.web3j.utils.Numeric;

/** Signs one call of a wallet for the relayer. Each kind of wallet checks another kind of signature. */
record RelayRequests(Signer signer, String wallet) {
    private static final String CALL_TYPE = "Call(address target,uint256 value,bytes data)";
    private static final String BATCH_TYPE =
            "Batch(address wallet,uint256 nonce,uint256 deadline,Call[] calls)" + CALL_TYPE;
    private static final String SAFE_TYPE =
            "SafeTx(address to,uint256 value,bytes data,uint8 operation,uint256 safeTxGas,"
                    + "uint256 baseGas,uint256 gasPrice,address gasToken,address refundReceiver,uint256 nonce)";
    private static final String RELAY_HUB = "0xD216153c06E857cD7f72665E0aF1d7D82172F494";
    private static final String NO_ADDRESS = Address.DEFAULT.toString();
    private static final int PROXY_PLAIN_CALL = 1;

    ObjectNode ofDepositWallet(CallData call, long nonce, long deadlineSeconds) {
        byte[] one =
                Eip712.struct(CALL_TYPE, Eip712.word(call.target()), Eip712.word(0), Hash.sha3(bytes(call.data())));
        byte[] batch = Eip712.struct(
                BATCH_TYPE, Eip712.word(wallet), Eip712.word(nonce), Eip712.word(deadlineSeconds), Hash.sha3(one));
        byte[] digest = Eip712.digest(Eip712.domain("DepositWallet", "1", Deployment.CHAIN_ID, wallet), batch);
        ObjectNode request = request("WALLET", WalletAddresses.DEPOSIT_FACTORY, nonce, signer.sign(digest));
        request.putObject("depositWalletParams")
                .put("depositWallet", wallet)
                .put("deadline", Long.toString(deadlineSeconds))
                .putArray("calls")
                .addObject()
                .put("target", call.target())
                .put("value", "0")
                .put("data", call.data());
        return request;
    }

    ObjectNode ofSafe(CallData call, long nonce) {
        byte[] domain = Eip712.struct(
                "EIP712Domain(uint256 chainId,address verifyingContract)",
                Eip712.word(Deployment.CHAIN_ID),
                Eip712.word(wallet));
        // The value, the operation, and the five members about a refund of gas are all zero.
        byte[] transaction = Eip712.struct(
                SAFE_TYPE,
                Eip712.word(call.target()),
                Eip712.word(0),
                Hash.sha3(bytes(call.data())),
                new byte[6 * 32],
                Eip712.word(nonce));
        byte[] signature = bytes(signMessage(Eip712.digest(domain, transaction)));
        // This tells a Safe that the hash was signed as a message.
        signature[64] = (byte) (signature[64] + 4);
        ObjectNode request = request("SAFE", call.target(), nonce, Numeric.toHexString(signature))
                .put("proxyWallet", wallet)
                .put("data", call.data());
        request.putObject("signatureParams")
                .put("gasPrice", "0")
                .put("operation", "0")
                .put("safeTxnGas", "0")
                .put("baseGas", "0")
                .put("gasToken", NO_ADDRESS)
                .put("refundReceiver", NO_ADDRESS);
        return request;
    }

    /** The key's call to the proxy factory, which has the key's wallet make {@code call}. */
    static CallData throughProxy(CallData call) {
        DynamicStruct one = new DynamicStruct(
                new Uint8(PROXY_PLAIN_CALL),
                new Address(call.target()),
                new Uint256(0),
                new DynamicBytes(bytes(call.data())));
        return CallData.encode(
                WalletAddresses.PROXY_FACTORY, "proxy", new DynamicArray<>(DynamicStruct.class, List.of(one)));
    }

    /** {@code call} is from {@link #throughProxy}, and {@code relay} is the address that will send it. */
    ObjectNode ofProxy(CallData call, long nonce, String relay, BigInteger gasLimit) {
        byte[] hash = Hash.sha3(Eip712.concat(
                "rlx:".getBytes(StandardCharsets.US_ASCII),
                bytes(signer.address()),
                bytes(call.target()),
                bytes(call.data()),
                // No fee, and no gas price.
                new byte[2 * 32],
                Eip712.word(gasLimit),
                Eip712.word(nonce),
                bytes(RELAY_HUB),
                bytes(relay)));
        ObjectNode request = request("PROXY", call.target(), nonce, signMessage(hash))
                .put("proxyWallet", wallet)
                .put("data", call.data());
        request.putObject("signatureParams")
                .put("gasPrice", "0")
                .put("gasLimit", gasLimit.toString())
                .put("relayerFee", "0")
                .put("relayHub", RELAY_HUB)
                .put("relay", relay);
        return request;
    }

    private ObjectNode request(String type, String to, long nonce, String signature) {
        return FeedJson.object()
                .put("type", type)
                .put("from", signer.address())
                .put("to", to)
                .put("nonce", Long.toString(nonce))
                .put("signature", signature);
    }

    private String signMessage(byte[] hash) {
        return signer.sign(Sign.getEthereumMessageHash(hash));
    }

    private static byte[] bytes(String hex) {
        return Numeric.hexStringToByteArray(hex);
    }
}
