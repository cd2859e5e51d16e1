package dev.isobar.simulator.polymarket;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.simulator.http.Wire;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.time.Instant;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.web3j.crypto.Hash;

/** Hands out an API key to whoever proves a private key, and checks the requests that are signed with it. */
final class ClobKeys {
    private static final long MAX_SKEW_SECONDS = 120;

    private final Map<String, ObjectNode> byAddress = new HashMap<>();

    HttpResponse issue(HttpRequest request, boolean create) {
        String address = Wire.header(request, "POLY_ADDRESS").toLowerCase(Locale.ROOT);
        byte[] digest = new TypedData("ClobAuthDomain", "1", null)
                .type("ClobAuth", "address address,string timestamp,uint256 nonce,string message")
                .digest(
                        "ClobAuth",
                        Wire.object()
                                .put("address", address)
                                .put("timestamp", Wire.header(request, "POLY_TIMESTAMP"))
                                .put("nonce", Wire.header(request, "POLY_NONCE"))
                                .put("message", "This message attests that I control the given wallet"));
        if (!isFresh(request) || !TypedData.isSignedBy(address, digest, Wire.header(request, "POLY_SIGNATURE"))) {
            return Wire.clobError(401, "Invalid L1 Request headers");
        }
        if (create) {
            String seed = UUID.randomUUID().toString();
            byAddress.putIfAbsent(
                    address,
                    Wire.object()
                            .put("apiKey", UUID.randomUUID().toString())
                            .put(
                                    "secret",
                                    Base64.getUrlEncoder()
                                            .encodeToString(Hash.sha3(seed.getBytes(StandardCharsets.UTF_8))))
                            .put("passphrase", UUID.randomUUID().toString()));
        }
        ObjectNode key = byAddress.get(address);
        return key == null ? Wire.clobError(400, "Could not derive api key!") : Wire.reply(200, key);
    }

    boolean admits(HttpRequest request, String body) {
        ObjectNode key = byAddress.get(Wire.header(request, "POLY_ADDRESS").toLowerCase(Locale.ROOT));
        if (key == null || !isFresh(request)) {
            return false;
        }
        String signed = Wire.header(request, "POLY_TIMESTAMP")
                + request.method().value()
                + request.getUri().path()
                + body;
        return key.path("apiKey").asText().equals(Wire.header(request, "POLY_API_KEY"))
                && key.path("passphrase").asText().equals(Wire.header(request, "POLY_PASSPHRASE"))
                && hmac(key.path("secret").asText(), signed).equals(Wire.header(request, "POLY_SIGNATURE"));
    }

    boolean admits(JsonNode socketAuth) {
        return byAddress.containsValue(socketAuth);
    }

    List<String> secrets() {
        return byAddress.values().stream()
                .flatMap(JsonNode::valueStream)
                .map(JsonNode::asText)
                .toList();
    }

    private static String hmac(String secret, String text) {
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(Base64.getUrlDecoder().decode(secret), "HmacSHA256"));
            return Base64.getUrlEncoder().encodeToString(mac.doFinal(text.getBytes(StandardCharsets.UTF_8)));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    private static boolean isFresh(HttpRequest request) {
        return Math.abs(Long.parseLong(Wire.header(request, "POLY_TIMESTAMP"))
                        - Instant.now().getEpochSecond())
                <= MAX_SKEW_SECONDS;
    }
}
