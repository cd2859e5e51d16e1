package dev.isobar.api.polymarket;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigRenderOptions;
import dev.isobar.api.harness.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PreflightTest extends AgainstClob {
    private Cli preflight(Path folder) throws IOException {
        Config config = ConfigFactory.parseMap(overrides).atPath("isobar.feeds").withFallback(simulator.config());
        return Cli.run(
                "preflight",
                "--config",
                Files.writeString(folder.resolve("wallet.conf"), config.root().render(ConfigRenderOptions.concise())));
    }

    @Test
    void aSoundWalletPassesWithoutTradingOrShowingASecret(@TempDir Path folder) throws IOException {
        Cli run = preflight(folder);
        assertThat(run.exitCode()).as(run.out()).isZero();
        assertThat(run.out().lines()).hasSize(6).allMatch(line -> line.startsWith("ok"));
        assertThat(run.out() + run.err())
                .contains("10000 pUSD")
                .doesNotContain(KEY.substring(2))
                .doesNotContain(clob.secrets());
        assertThat(clob.batchSizes()).isEmpty();
        assertThat(clob.transactions()).isZero();
    }

    @Test
    void eachFaultIsNamed(@TempDir Path folder) throws IOException {
        clob.blockRegion();
        clob.skewClock(Duration.ofMinutes(1));
        clob.revokeApprovals();
        clob.transfer("1", 0, -WALLET_MICROS);
        Cli run = preflight(folder);
        assertThat(run.exitCode()).isEqualTo(1);
        assertThat(run.out().lines().map(line -> line.substring(0, 17).strip().replaceAll(" +", " ")))
                .containsExactly(
                        "fail region", "fail clock", "ok credentials", "fail balance", "fail allowances", "warn chain");
    }

    @Test
    void withoutAKeyItSaysWhatToSet(@TempDir Path folder) throws IOException {
        overrides.put("polymarket.private-key", "");
        overrides.put("polymarket.private-key-file", "");
        assertThat(preflight(folder).error(2)).contains("ISOBAR_POLYMARKET_PRIVATE_KEY");
    }
}
