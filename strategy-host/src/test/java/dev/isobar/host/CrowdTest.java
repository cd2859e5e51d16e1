package dev.isobar.host;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.host.compile.HostJson;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What holds for a whole node, in a JVM of its own with a heap of 1 GB. */
@Tag("multi-jvm")
class CrowdTest {
    @Test
    void everyRunawayIsStoppedWhileANeighbourKeepsTrading() throws Exception {
        JsonNode seen = run("runaways", withTheCompiler());

        assertThat(seen.path("runtime").asText()).startsWith("GraalVM");
        assertThat(Runaway.values())
                .filteredOn(runaway -> seen.has(runaway.name()))
                .hasSizeGreaterThan(12)
                .allSatisfy(runaway -> assertThat(seen.path(runaway.name()).asText())
                        .as(runaway.name())
                        .containsPattern(runaway.cause));
        assertThat(seen.path("orders").asInt())
                .isEqualTo(seen.path("ticks").asInt())
                .isGreaterThan(10);
    }

    @Test
    void tenThousandSessionsLeaveNothingBehind() throws Exception {
        JsonNode seen = run("churn");

        assertThat(seen.required("threadGrowth").asInt()).isLessThanOrEqualTo(0);
        assertThat(seen.required("heapGrowth").asLong())
                .as("bytes for 10,000 sessions")
                .isLessThan(2_000_000);
    }

    /** As the launcher turns the Graal compiler on. */
    private static String[] withTheCompiler() {
        String jars = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(jar ->
                        new File(jar).getName().matches("(compiler|truffle-compiler|collections|word)-[\\d.]+jar"))
                .collect(Collectors.joining(File.pathSeparator));
        return new String[] {"-XX:+UnlockExperimentalVMOptions", "-XX:+EnableJVMCI", "--upgrade-module-path=" + jars};
    }

    private static JsonNode run(String scenario, String... jvmOptions) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(List.of(jvmOptions));
        command.addAll(List.of(
                "-Xmx1g", "-XX:TieredStopAtLevel=1", "-XX:+ExitOnOutOfMemoryError", "-Disobar.home=" + Fixtures.HOME));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Crowd.class.getName(), scenario));
        Process jvm = new ProcessBuilder(command).redirectErrorStream(true).start();
        try {
            List<String> output = jvm.inputReader().lines().toList();
            assertThat(jvm.waitFor()).as("%s", output).isZero();
            return HostJson.read(output.getLast(), JsonNode.class);
        } finally {
            jvm.destroyForcibly();
        }
    }
}
