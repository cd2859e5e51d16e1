package dev.isobar.feeds.polymarket.signing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.core.Side;
import dev.isobar.feeds.FeedJson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.web3j.utils.Numeric;

@Tag("shared")
class SigningVectorsTest {
    private static JsonNode vectors;
    private static Signer signer;

    @BeforeAll
    static void read() throws IOException {
        vectors = FeedJson.parse(
                Files.readString(Path.of(System.getProperty("isobar.shared"), "reference", "signing-vectors.json")));
        signer = Signer.of(vectors.get("publicTestPrivateKey").asText()).orElseThrow();
    }

    @Test
    void everyOrderHasThePublishedHashAndSignature() {
        assertThat(signer.address())
                .isEqualToIgnoringCase(vectors.get("address").asText());
        assertThat(vectors.get("orders")).isNotEmpty().allSatisfy(vector -> {
            JsonNode domain = vector.get("domain");
            JsonNode order = vector.get("order");
            OrderStruct struct = new OrderStruct(
                    new OrderStruct.Domain(
                            domain.get("version").asText(),
                            domain.get("chainId").asLong(),
                            domain.get("verifyingContract").asText()),
                    order.get("salt").asLong(),
                    order.get("maker").asText(),
                    order.get("signer").asText(),
                    order.get("tokenId").asText(),
                    new Amounts(
                            order.get("makerAmount").asLong(),
                            order.get("takerAmount").asLong()),
                    order.get("side").asInt() == 0 ? Side.BUY : Side.SELL,
                    order.get("signatureType").asInt(),
                    order.get("timestamp").asLong(),
                    order.get("metadata").asText(),
                    order.get("builder").asText());
            Map<String, String> ours = Map.of(
                    "orderHash",
                    struct.hash(),
                    "signature",
                    struct.signature(signer),
                    "typedDataSignDigest",
                    Numeric.toHexString(struct.wrappedDigest()));
            vector.get("expected")
                    .forEachEntry((name, value) -> assertThat(ours.get(name))
                            .as(vector.get("id") + " " + name)
                            .isEqualTo(value.asText()));
        });
    }

    @Test
    void theProofOfOwnershipMatches() {
        assertThat(vectors.get("l1"))
                .isNotEmpty()
                .allSatisfy(vector -> assertThat(signer.attest(
                                vector.at("/domain/chainId").asLong(),
                                vector.at("/message/timestamp").asLong(),
                                vector.at("/message/nonce").asLong()))
                        .isEqualTo(vector.at("/expected/signature").asText()));
    }

    @Test
    void theRequestSignatureMatches() {
        assertThat(vectors.get("l2"))
                .isNotEmpty()
                .allSatisfy(vector -> assertThat(
                                new ApiKey("key", vector.get("secret").asText(), "phrase")
                                        .sign(
                                                vector.get("timestamp").asLong(),
                                                vector.get("method").asText(),
                                                vector.get("path").asText(),
                                                vector.get("body").asText()))
                        .isEqualTo(vector.at("/expected/signature").asText()));
    }
}
