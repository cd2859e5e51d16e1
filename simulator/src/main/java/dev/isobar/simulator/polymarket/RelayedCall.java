package dev.isobar.simulator.polymarket;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.simulator.http.Wire;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import org.web3j.crypto.Hash;
import org.web3j.crypto.Sign;
import org.web3j.utils.Numeric;

/** The one call within a request to the relayer. */
record RelayedCall(String target, String data) {
    /** The address that sends a proxy wallet's transactions. */
    static final String RELAY = "0x" + "7".repeat(40);

    private static final String PROXY_FACTORY = "0xaB45c5A4B0c941a2F231C04C3f49182e1A254052";
    private static final String RELAY_HUB = "0xD216153c06E857cD7f72665E0aF1d7D82172F494";

    /** Throws {@link IllegalArgumentException} unless the wallet's contract would accept the signature. */
    static RelayedCall verified(JsonNode request) {
        return switch (request.path("type").asText()) {
            case "WALLET" -> ofDepositWallet(request);
            case "SAFE" -> ofSafe(request);
            case "PROXY" -> ofProxy(request);
            default -> throw new IllegalArgumentException("invalid type");
        };
    }

    private static RelayedCall ofDepositWallet(JsonNode request) {
        JsonNode params = request.path("depositWalletParams");
        String wallet = params.path("depositWallet").asText();
        byte[] digest = new TypedData("DepositWallet", "1", wallet)
                .type("Call", "address target,uint256 value,bytes data")
                .type("Batch", "address wallet,uint256 nonce,uint256 deadline,Call[] calls")
                .digest(
                        "Batch",
                        Wire.object()
                                .put("wallet", wallet)
                                .put("nonce", request.path("nonce").asText())
                                .put("deadline", params.path("deadline").asText())
                                .set("calls", params.path("calls")));
        requireSigned(request, digest, request.path("signature").asText());
        return new RelayedCall(
                params.at("/calls/0/target").asText(),
                params.at("/calls/0/data").asText());
    }

    /** A Safe reads a {@code v} that is four too high as the signature of a plain message. */
    private static RelayedCall ofSafe(JsonNode request) {
        JsonNode params = request.path("signatureParams");
        ObjectNode message = Wire.object()
                .put("value", "0")
                .put("safeTxGas", params.path("safeTxnGas").asText());
        List.of("to", "data", "nonce").forEach(field -> message.set(field, request.path(field)));
        List.of("operation", "baseGas", "gasPrice", "gasToken", "refundReceiver")
                .forEach(field -> message.set(field, params.path(field)));
        byte[] digest = TypedData.ofSafe(request.path("proxyWallet").asText())
                .type(
                        "SafeTx",
                        "address to,uint256 value,bytes data,uint8 operation,uint256 safeTxGas,uint256 baseGas,"
                                + "uint256 gasPrice,address gasToken,address refundReceiver,uint256 nonce")
                .digest("SafeTx", message);
        byte[] signature =
                Numeric.hexStringToByteArray(request.path("signature").asText());
        Wire.require(signature.length == 65 && signature[64] > 30, "invalid signature");
        signature[64] = (byte) (signature[64] - 4);
        requireSigned(request, Sign.getEthereumMessageHash(digest), Numeric.toHexString(signature));
        return new RelayedCall(request.path("to").asText(), request.path("data").asText());
    }

    private static RelayedCall ofProxy(JsonNode request) {
        JsonNode params = request.path("signatureParams");
        Wire.require(params.path("relay").asText().equalsIgnoreCase(RELAY), "invalid relay");
        StringBuilder packed = new StringBuilder(HexFormat.of().formatHex("rlx:".getBytes(StandardCharsets.US_ASCII)));
        List.of("from", "to", "data")
                .forEach(field ->
                        packed.append(Numeric.cleanHexPrefix(request.path(field).asText())));
        List.of(params.path("relayerFee"), params.path("gasPrice"), params.path("gasLimit"), request.path("nonce"))
                .forEach(number -> packed.append("%064x".formatted(new BigInteger(number.asText()))));
        packed.append(RELAY_HUB.substring(2)).append(RELAY.substring(2));
        requireSigned(
                request,
                Sign.getEthereumMessageHash(Hash.sha3(HexFormat.of().parseHex(packed))),
                request.path("signature").asText());
        return unwrapped(request.path("to").asText(), request.path("data").asText());
    }

    /** What the proxy factory would have the wallet call. A call to any other contract is returned as it is. */
    static RelayedCall unwrapped(String target, String data) {
        if (!target.equalsIgnoreCase(PROXY_FACTORY)) {
            return new RelayedCall(target, data);
        }
        String hex = Numeric.cleanHexPrefix(data);
        // The words: two offsets around the list's length, then type, target, value, and the data's offset and length.
        Wire.require(
                data.startsWith(Hash.sha3String("proxy((uint8,address,uint256,bytes)[])")
                                .substring(0, 10))
                        && PolygonStandIn.word(hex, 1).intValue() == 1
                        && PolygonStandIn.word(hex, 3).intValue() == 1,
                "execution reverted: not one plain call");
        int start = 8 + 64 * 8;
        return new RelayedCall(
                "0x%040x".formatted(PolygonStandIn.word(hex, 4)),
                hex.substring(start, start + 2 * PolygonStandIn.word(hex, 7).intValue()));
    }

    private static void requireSigned(JsonNode request, byte[] digest, String signature) {
        Wire.require(TypedData.isSignedBy(request.path("from").asText(), digest, signature), "invalid signature");
    }
}
