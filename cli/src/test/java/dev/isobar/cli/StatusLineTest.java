package dev.isobar.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isobar.cli.demo.StatusLine;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class StatusLineTest {
    private final StringWriter text = new StringWriter();

    private void showTwo(StatusLine line) {
        line.show("Paris high 21°C");
        line.show("Tokyo");
        line.close();
        line.show("too late");
        line.close();
    }

    @Test
    void aTerminalGetsOneLineThatFitsItsWidth() {
        showTwo(StatusLine.inPlace(new PrintWriter(text), () -> 10));

        assertThat(text).hasToString("\rParis hi…\033[K\rTokyo\033[K\n");
    }

    @Test
    void aFileGetsAFewPlainLinesAMinute() {
        StatusLine line = StatusLine.asLines(new PrintWriter(text));

        showTwo(line);

        assertThat(text).hasToString("Paris high 21°C\nTokyo\n");
        assertThat(Duration.ofMinutes(1).dividedBy(line.interval())).isBetween(1L, 5L);
    }
}
