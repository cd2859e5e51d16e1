package dev.isobar.host.compile;

import static java.util.Objects.requireNonNull;

import com.caoccao.javet.swc4j.exceptions.Swc4jCoreException;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** The main class of {@link SwcProcess}: answers each line of JSON with one, until its input ends. */
public final class SwcWorker {
    /** Exactly one of the two is set. */
    record Question(
            Transpiled.@Nullable Request transpile,
            @Nullable String outline) {}

    record Answer(@Nullable JsonNode result, @Nullable String error) {}

    private static final long STACK_BYTES = 256L << 20;

    private SwcWorker() {}

    public static void main(String[] args) {
        Thread.ofPlatform().daemon().stackSize(STACK_BYTES).start(() -> {
            try {
                serve();
            } finally {
                System.exit(0);
            }
        });
        // The parser may never return, and must not outlive a parent that was killed.
        ProcessHandle.current().parent().ifPresent(parent -> parent.onExit().join());
    }

    private static void serve() {
        Swc swc = new Swc();
        PrintStream out = new PrintStream(System.out, true, StandardCharsets.UTF_8);
        out.println(SwcProcess.READY);
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8))
                .lines()
                .forEach(line ->
                        out.println(SwcProcess.ANSWER + Json.write(answer(swc, Json.read(line, Question.class)))));
    }

    private static Answer answer(Swc swc, Question question) {
        try {
            return new Answer(Json.MAPPER.valueToTree(swc.transpile(requireNonNull(question.transpile()))), null);
        } catch (Swc4jCoreException e) {
            return new Answer(null, String.valueOf(e.getMessage()));
        }
    }
}
