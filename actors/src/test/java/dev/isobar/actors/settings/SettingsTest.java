package dev.isobar.actors.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.isobar.actors.cluster.ClusterSettings;
import dev.isobar.core.BadInputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
    @TempDir
    Path folder;

    private Config load(String text, Charset charset) throws IOException {
        return Settings.load(Files.writeString(folder.resolve("my.conf"), text, charset), ConfigFactory.empty());
    }

    private Config load(String text) throws IOException {
        return load(text, StandardCharsets.UTF_8);
    }

    private String refusal(String text) {
        BadInputException refused = catchThrowableOfType(BadInputException.class, () -> load(text));
        assertThat(refused).as("the refusal of %s", text).isNotNull();
        return refused.getMessage().replace(folder + "/", "");
    }

    @ParameterizedTest
    @CsvFileSource(resources = "/wrong-settings.txt", delimiter = '|', quoteCharacter = '`')
    void aMistakeIsRefusedByKeyAndLine(String setting, String complaint) {
        assertThat(refusal("# Mine\n" + setting + "\n"))
                .startsWith("my.conf:2: " + complaint)
                .doesNotContain("hunter2");
    }

    @Test
    void everySettingRefusesAValueOfAnotherKind() {
        assertThat(Settings.local().withOnlyPath("isobar").entrySet())
                .filteredOn(
                        setting -> !setting.getKey().matches("isobar\\.(home|shared|feeds\\.stations\\.(?!EGLC).*)"))
                .hasSizeGreaterThan(100)
                .allSatisfy(setting ->
                        assertThat(refusal(setting.getKey() + " = [[1]]")).contains(setting.getKey(), "must be"));
    }

    @Test
    void allMistakesAreShownAtOnce() {
        assertThat(refusal("isobar.live = maybe\nisobar.backtests.kept = 0").lines())
                .satisfiesExactly(
                        line -> assertThat(line).isEqualTo("2 settings are wrong:"),
                        line -> assertThat(line).contains("my.conf:2: isobar.backtests.kept"),
                        line -> assertThat(line).contains("my.conf:1: isobar.live"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.1.0", "0.2.0"})
    void everySettingOfEachReleaseIsStillKnown(String release) {
        Config released = ConfigFactory.parseResources("releases/" + release + "/settings.conf");

        assertThat(Settings.load(null, released).getConfig("isobar").entrySet())
                .containsAll(released.getConfig("isobar").entrySet());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            isobar.caps.users."ann.lee@example.com".max-sessions | 0
            isobar.caps.users.ann.max-exposure-usd               | "2000.50"
            isobar.live                                          | on
            isobar.sessions.input-retention                      | 0
            isobar.sessions.checkpoint-interval                  | 0s
            isobar.webhooks.attempts                             | 0
            dashboard.port                                       | 3000
            isobar.sessions.paper-fills.latencyMs                | 100
            isobar.sessions.paper-preset                         | Worst-Case
            isobar.feeds.weather-poll                            | 2 hours
            isobar.feeds.stations.EGLC.latitude                  | 51.5
            isobar.strategy-dispatcher.throughput-deadline-time  | 5ms
            pekko.cluster.sharding.number-of-shards              | 1000
            """)
    void whatIsRightIsTaken(String key, String value) throws IOException {
        assertThat(load(key + " = " + value).getString(key)).isEqualTo(value.replace("\"", ""));
    }

    @Test
    void aFileMayHaveValuesOfItsOwnAndLiftACap() throws IOException {
        Config settings = load("""
                live { max-sessions = 3, max-loss-usd = null }
                ISOBAR_MARKET_POLL = 7s
                isobar.caps.users { ann = ${live}, bob = null }
                isobar.webhooks.more = [{ url = "http://127.0.0.1:1/a", events = [fill] }]
                """);

        assertThat(settings.getInt("isobar.caps.users.ann.max-sessions")).isEqualTo(3);
        assertThat(settings.getString("isobar.feeds.market-poll")).isEqualTo("7s");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void aFileAndItsIncludesReadAlikeHoweverTheyWereSaved(String encoding) throws IOException {
        Charset charset = Charset.forName(encoding);
        Files.writeString(folder.resolve("caps.conf"), "\uFEFFisobar.caps.default.max-sessions = 7\r\n", charset);

        Config settings = load("\uFEFFinclude \"caps\"\r\nisobar.webhooks.secret = Zürich\r\n", charset);

        assertThat(settings.getInt("isobar.caps.default.max-sessions")).isEqualTo(7);
        assertThat(settings.getString("isobar.webhooks.secret")).isEqualTo("Zürich");
    }

    @Test
    void aFlagMayBeInAnyCase() throws IOException {
        assertThat(load("isobar.live = True").getBoolean("isobar.live")).isTrue();
        assertThat(load("isobar.live = FALSE").getBoolean("isobar.live")).isFalse();
    }

    @Test
    void aCodePageMattersOnlyInAValue() throws IOException {
        assertThat(load("# Zürich\nisobar.live = true", StandardCharsets.ISO_8859_1)
                        .getBoolean("isobar.live"))
                .isTrue();
        assertThatThrownBy(() -> load("isobar.webhooks.secret = Zürich", StandardCharsets.ISO_8859_1))
                .hasMessageContaining("my.conf:1: isobar.webhooks.secret has a character that is not UTF-8");
    }

    @Test
    void aMistakeInAnIncludedFileIsFoundThere() throws IOException {
        Files.writeString(folder.resolve("caps.conf"), "\n\nisobar.caps.default.max-sessions = many");

        assertThat(refusal("include \"caps.conf\"")).startsWith("caps.conf:3: isobar.caps.default.max-sessions");
        assertThat(refusal("include \"my.conf\"")).contains("includes itself");
        assertThat(refusal("include required(\"absent.conf\")")).contains("absent.conf");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            discovery = kubernetes  | isobar.cluster.discovery
            transport = tls-tcp     | isobar.cluster.tls.key-store
            seed-nodes = "a:735100" | isobar.cluster.seed-nodes
            """)
    void aClusterThatCouldNotFormIsRefused(String setting, String key) throws IOException {
        Config settings = load("isobar.store.url = \"jdbc:postgresql://127.0.0.1:1/none\"\nisobar.cluster." + setting);

        assertThatThrownBy(() -> ClusterSettings.from(settings))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(key);
    }

    @Test
    void onlyAVariableThatLooksMisspeltIsDoubted() {
        assertThat(SettingsCheck.doubtfulVariables(
                        Set.of("ISOBAR_DB_URI", "ISOBAR_LIVE", "ISOBAR_OANDA_ACCOUNT_ID", "ISOBAR_PORT", "PATH")))
                .containsExactly("Isobar does not read ISOBAR_DB_URI. Did you mean ISOBAR_DB_URL?");
    }
}
