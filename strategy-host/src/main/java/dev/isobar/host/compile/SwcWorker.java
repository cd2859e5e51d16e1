package dev.isobar.host.compile;

import com.caoccao.javet.swc4j.enums.Swc4jMediaType;
import com.caoccao.javet.swc4j.exceptions.Swc4jCoreException;
import com.fasterxml.jackson.databind.JsonNode;
import org.jspecify.annotations.Nullable;

/** The main class of the process that runs swc. */
public final class SwcWorker {
    /** Exactly one of the two is set. */
    record Question(
            Transpiled.@Nullable Request transpile,
            @Nullable String outline) {}

    record Answer(@Nullable JsonNode result, @Nullable String error) {}

    private SwcWorker() {}

    public static void main(String[] args) {
        Swc swc = new Swc();
        WorkerProcess.serve(line -> Json.write(answer(swc, Json.read(line, Question.class))));
    }

    private static Answer answer(Swc swc, Question question) {
        try {
            Object result = question.transpile() != null
                    ? swc.transpile(question.transpile())
                    : new Outliner(swc.parse(question.outline() + Outliner.MARKER, Swc4jMediaType.JavaScript))
                            .outline();
            return new Answer(Json.MAPPER.valueToTree(result), null);
        } catch (Swc4jCoreException e) {
            return new Answer(null, String.valueOf(e.getMessage()));
        }
    }
}
