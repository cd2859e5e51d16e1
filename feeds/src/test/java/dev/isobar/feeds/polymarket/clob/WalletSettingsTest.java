package dev.isobar.feeds.polymarket.clob;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.typesafe.config.ConfigFactory;
import dev.isobar.core.BadInputException;
import dev.isobar.feeds.FeedSettings;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WalletSettingsTest {
    private static final String KEY = "1d".repeat(32);

    private static FeedSettings settings(Map<String, String> values) {
        return FeedSettings.from(ConfigFactory.parseMap(values).atPath("isobar.feeds.polymarket"));
    }

    @Test
    void aKeyFileReadsLikeTheVariableAndIsNeverShown(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("key"), "0x" + KEY + "\r\n", StandardCharsets.UTF_16);
        FeedSettings settings = settings(
                Map.of("private-key-file", file.toString(), "rpc-url", "http://127.0.0.1/" + KEY, "relayer-key", KEY));
        assertThat(settings.polymarket().wallet())
                .isEqualTo(settings(Map.of("private-key", KEY)).polymarket().wallet());
        assertThat(settings + " " + settings.polymarket().signer()).doesNotContain(KEY);
    }

    @Test
    void aSecretInTheWrongPlaceIsRefusedWithoutBeingQuoted() {
        for (Map<String, String> wrong : List.of(
                Map.of("private-key", KEY + "0"),
                Map.of("private-key-file", KEY),
                Map.of("wallet-type", KEY),
                Map.of("wallet-type", "safe", "wallet", KEY),
                Map.of("private-key", KEY, "wallet", "0x" + "2".repeat(40)),
                Map.of("rpc-url", KEY))) {
            assertThatThrownBy(() -> settings(wrong))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageNotContaining(KEY);
        }
    }
}
