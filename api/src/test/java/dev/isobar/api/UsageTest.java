package dev.isobar.api;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isobar.api.harness.Cli;
import org.junit.jupiter.api.Test;

class UsageTest {
    @Test
    void bothWaysOfAskingGiveOneVersion() {
        Cli quick = Cli.run("--version");

        assertThat(quick.out()).startsWith("isobar ");
        assertThat(quick).isEqualTo(Cli.run("-V"));
    }

    @Test
    void aRecordingOfNoLengthIsRefused() {
        Cli run = Cli.run("record", "--out", "unused", "--minutes", "0");

        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err()).contains("--minutes must be above zero");
    }
}
