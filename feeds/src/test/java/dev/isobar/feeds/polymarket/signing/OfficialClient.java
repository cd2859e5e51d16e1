package dev.isobar.feeds.polymarket.signing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.feeds.FeedJson;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Runs a script that hands cases to one of Polymarket's own clients, offline. {@code npm ci} installs them. */
public final class OfficialClient {
    private OfficialClient() {}

    public static JsonNode run(String script, List<? extends JsonNode> cases, Path folder) throws Exception {
        Path input = Files.writeString(
                folder.resolve("cases.json"), FeedJson.array().addAll(cases).toString());
        Path output = folder.resolve("results.json");
        Path errors = folder.resolve("errors.txt");
        Process node = new ProcessBuilder(
                        "node",
                        Path.of(System.getProperty("isobar.home"), "feeds/src/test/resources/judge", script)
                                .toString())
                .redirectInput(input.toFile())
                .redirectOutput(output.toFile())
                .redirectError(errors.toFile())
                .start();
        try {
            assertThat(node.waitFor(2, TimeUnit.MINUTES)).isTrue();
            assertThat(node.exitValue()).as(Files.readString(errors)).isZero();
        } finally {
            node.destroyForcibly();
        }
        return FeedJson.parse(Files.readString(output));
    }
}
