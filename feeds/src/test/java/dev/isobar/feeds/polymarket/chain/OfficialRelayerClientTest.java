package dev.isobar.feeds.polymarket.chain;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.core.polymarket.Wallet;
import dev.isobar.feeds.FeedJson;
import dev.isobar.feeds.polymarket.signing.OfficialClient;
import dev.isobar.feeds.polymarket.signing.Signer;
import dev.isobar.feeds.polymarket.signing.WalletAddresses;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds seeded keys and calls against {@code @polymarket/builder-relayer-client}. */
@Tag("node")
class OfficialRelayerClientTest {
    private static final int CASES = 50;

    @Test
    void addressesAndRequestsAreThoseOfTheOfficialClient(@TempDir Path folder) throws Exception {
        Random random = new Random(14);
        List<ObjectNode> cases = Stream.generate(() -> FeedJson.object()
                        .put("key", hex(32, random))
                        .put("target", hex(20, random))
                        .put("data", hex(4 + 32 * random.nextInt(9), random))
                        .put("relay", hex(20, random))
                        .put("nonce", Integer.toString(random.nextInt(1_000)))
                        .put("gasLimit", Integer.toString(random.nextInt(100_000, 2_000_000)))
                        .put("deadline", Integer.toString(random.nextInt(Integer.MAX_VALUE))))
                .limit(CASES)
                .toList();
        JsonNode theirs = OfficialClient.run("sign-relays.mjs", cases, folder);
        assertThat(theirs).hasSize(CASES);
        for (int i = 0; i < CASES; i++) {
            assertThat(inLowerCase(ours(cases.get(i)))).isEqualTo(inLowerCase(theirs.get(i)));
        }
    }

    private static JsonNode ours(JsonNode asked) {
        Signer signer = Signer.of(asked.get("key").asText()).orElseThrow();
        List<RelayRequests> wallets = WalletAddresses.of(signer.address()).stream()
                .map(Wallet::address)
                .map(address -> new RelayRequests(signer, address))
                .toList();
        CallData call =
                new CallData(asked.get("target").asText(), asked.get("data").asText());
        long nonce = asked.get("nonce").asLong();
        return FeedJson.array()
                .add(wallets.get(0)
                        .ofDepositWallet(call, nonce, asked.get("deadline").asLong()))
                .add(wallets.get(1)
                        .ofDepositWallet(call, nonce, asked.get("deadline").asLong()))
                .add(wallets.get(2).ofSafe(call, nonce))
                .add(wallets.get(3)
                        .ofProxy(
                                RelayRequests.throughProxy(call),
                                nonce,
                                asked.get("relay").asText(),
                                new BigInteger(asked.get("gasLimit").asText())));
    }

    /** The letter case of an address is only a checksum. */
    private static JsonNode inLowerCase(JsonNode json) {
        return FeedJson.parse(json.toString().toLowerCase(Locale.ROOT));
    }

    private static String hex(int bytes, Random random) {
        return ("0x%0" + 2 * bytes + "x").formatted(new BigInteger(8 * bytes, random));
    }
}
