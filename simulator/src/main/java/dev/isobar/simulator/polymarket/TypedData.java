package dev.isobar.simulator.polymarket;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.simulator.http.Wire;
import java.io.IOException;
import java.security.SignatureException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.web3j.crypto.Keys;
import org.web3j.crypto.Sign;
import org.web3j.crypto.StructuredDataEncoder;
import org.web3j.utils.Numeric;

/** EIP-712 messages as a venue checks them: by web3j's general encoder, which the gateway does not use. */
final class TypedData {
    static final int CHAIN_ID = 137;

    private final ObjectNode json = Wire.object();

    TypedData(String name, String version, @Nullable String contract) {
        ObjectNode domain = json.putObject("domain")
                .put("name", name)
                .put("version", version)
                .put("chainId", CHAIN_ID);
        if (contract != null) {
            domain.put("verifyingContract", contract);
        }
        type(
                "EIP712Domain",
                "string name,string version,uint256 chainId" + (contract == null ? "" : ",address verifyingContract"));
    }

    private TypedData() {}

    /** A Safe's domain has no name or version. */
    static TypedData ofSafe(String address) {
        TypedData typed = new TypedData();
        typed.json.putObject("domain").put("chainId", CHAIN_ID).put("verifyingContract", address);
        return typed.type("EIP712Domain", "uint256 chainId,address verifyingContract");
    }

    TypedData type(String name, String members) {
        ArrayNode list = json.withObjectProperty("types").putArray(name);
        for (String member : members.split(",", -1)) {
            int space = member.indexOf(' ');
            list.addObject().put("name", member.substring(space + 1)).put("type", member.substring(0, space));
        }
        return this;
    }

    byte[] digest(String type, JsonNode message) {
        try {
            return new StructuredDataEncoder(json.put("primaryType", type)
                            .set("message", message)
                            .toString())
                    .hashStructuredData();
        } catch (IOException | RuntimeException e) {
            throw new IllegalArgumentException("invalid " + type, e);
        }
    }

    /** Whether the first 65 bytes of the signature are that address's. */
    static boolean isSignedBy(String address, byte[] digest, String signature) {
        byte[] bytes = Numeric.hexStringToByteArray(signature);
        try {
            return bytes.length >= 65
                    && address.equalsIgnoreCase("0x"
                            + Keys.getAddress(Sign.signedMessageHashToKey(
                                    digest,
                                    new Sign.SignatureData(
                                            bytes[64], Arrays.copyOf(bytes, 32), Arrays.copyOfRange(bytes, 32, 64)))));
        } catch (SignatureException _) {
            return false;
        }
    }
}
