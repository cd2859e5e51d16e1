package dev.isobar.host.compile;

import com.caoccao.javet.swc4j.Swc4j;
import com.caoccao.javet.swc4j.enums.Swc4jMediaType;
import com.caoccao.javet.swc4j.exceptions.Swc4jCoreException;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.Handler;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** The main class of the process that runs swc. */
public final class SwcWorker {
    private static final String TEMPORARY = "java.io.tmpdir";

    /** Exactly one of the two is set. */
    record Question(
            Transpiled.@Nullable Request transpile,
            @Nullable String outline) {}

    record Answer(@Nullable JsonNode result, @Nullable String error) {}

    private SwcWorker() {}

    public static void main(String[] args) {
        String temporary = System.getProperty(TEMPORARY);
        // swc4j only logs why its library does not load. The filter keeps that, and prints nothing.
        List<String> logged = new ArrayList<>();
        for (Handler handler : Logger.getLogger("").getHandlers()) {
            handler.setFilter(line -> !logged.add(line.getMessage()));
        }
        Swc swc;
        try {
            swc = NativeLibraries.load(SwcWorker::unpackInto);
        } catch (IOException | UnsatisfiedLinkError e) {
            System.out.println(NativeLibraries.cannotLoad("swc", temporary, logged.isEmpty() ? e : logged.getFirst()));
            return;
        }
        WorkerProcess.serve(line -> HostJson.write(answer(swc, HostJson.read(line, Question.class))));
    }

    /** swc4j always unpacks into {@code swc4j} under the temporary folder, which only the first user could then write to. */
    private static Swc unpackInto(Path folder) {
        System.setProperty(TEMPORARY, folder.toString());
        // A native call, which fails if the library did not load.
        new Swc4j().getVersion();
        return new Swc();
    }

    private static Answer answer(Swc swc, Question question) {
        try {
            Object result = question.transpile() != null
                    ? swc.transpile(question.transpile())
                    : new Outliner(swc.parse(question.outline() + Outliner.MARKER, Swc4jMediaType.JavaScript))
                            .outline();
            return new Answer(HostJson.MAPPER.valueToTree(result), null);
        } catch (Swc4jCoreException e) {
            return new Answer(null, String.valueOf(e.getMessage()));
        }
    }
}
