package dev.isobar.host.compile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.isobar.host.sandbox.SandboxEngine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.graalvm.polyglot.Context;
import org.graalvm.polyglot.Engine;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WorkerProcessTest {
    private static final Duration PATIENCE = Duration.ofMinutes(2);
    private static final String QUESTION = HostJson.write(new SwcWorker.Question(
            new Transpiled.Request(Transpiled.Language.TYPESCRIPT, "export const one: number = 1;", false, false),
            null));

    @TempDir
    Path temporary;

    private static String ask(Class<?> main, String question, String... options) throws WorkerProcess.GaveUp {
        try (WorkerProcess worker = new WorkerProcess(main, List.of(options), PATIENCE)) {
            return worker.ask(question, PATIENCE);
        }
    }

    /** Not even root can make a folder under a link that loops, so it stands for another user's folder. */
    @Test
    void theTranspilerNeedsNoFixedFolderAndLeavesNone() throws IOException, WorkerProcess.GaveUp {
        Path taken = Files.createSymbolicLink(temporary.resolve("swc4j"), Path.of("swc4j"));
        assertThat(ask(SwcWorker.class, QUESTION, "-Djava.io.tmpdir=" + temporary))
                .contains("one = 1");
        assertThat(temporary.toFile().list())
                .containsExactly(taken.getFileName().toString());
    }

    @Test
    void aTranspilerThatCannotStartSaysWhy() {
        assertThatThrownBy(() -> ask(SwcWorker.class, QUESTION, "-Djava.io.tmpdir=" + temporary.resolve("gone")))
                .isInstanceOfSatisfying(
                        WorkerProcess.GaveUp.class,
                        e -> assertThat(e.reachedLimit()).isFalse())
                .hasMessageContainingAll("did not start", "must be writable", "gone");
    }

    @Test
    void aWorkersOwnFaultIsNotTakenForALimit() {
        assertThatThrownBy(() -> ask(SwcWorker.class, "{}{"))
                .isInstanceOfSatisfying(
                        WorkerProcess.GaveUp.class,
                        e -> assertThat(e.reachedLimit()).isFalse())
                .hasMessageContaining("Exception");
    }

    public static final class Evaluator {
        private Evaluator() {}

        public static void main(String[] args) {
            WorkerProcess.serve(script -> {
                try (Engine engine = SandboxEngine.builder().build();
                        Context context = SandboxEngine.confined(engine).build()) {
                    return context.eval("js", script).toString();
                }
            });
        }
    }

    @Test
    void truffleNeedsNoHomeAndLeavesNothing(@TempDir Path home) throws WorkerProcess.GaveUp {
        assertThat(ask(Evaluator.class, "6 * 7", "-Duser.home=" + home, "-Djava.io.tmpdir=" + temporary))
                .isEqualTo("42");
        assertThat(home).isEmptyDirectory();
        assertThat(temporary).isEmptyDirectory();
    }
}
