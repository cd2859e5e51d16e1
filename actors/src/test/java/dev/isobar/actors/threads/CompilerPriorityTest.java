package dev.isobar.actors.threads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

@EnabledOnOs(OS.LINUX)
class CompilerPriorityTest {
    private static int ownNice() throws IOException {
        String stat = Files.readString(Path.of("/proc/thread-self/stat"));
        return Integer.parseInt(stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1)[16]);
    }

    @Test
    void aCompilerThreadThatStartsLaterGivesWayAndNoOtherDoes() throws IOException {
        int before = ownNice();
        try (var _ = new CompilerPriority(before + 1);
                ExecutorService compiler = Executors.newSingleThreadExecutor(
                        Thread.ofPlatform().name("TruffleCompilerThread-7").factory())) {
            await().atMost(Duration.ofSeconds(90))
                    .until(() -> compiler.submit(CompilerPriorityTest::ownNice).get() == before + 1);
        }

        assertThat(ownNice()).isEqualTo(before);
    }
}
