package dev.isobar.host.compile;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.host.compile.SwcWorker.Answer;
import dev.isobar.host.compile.SwcWorker.Question;
import dev.isobar.host.compile.Transpiled.Language;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns one file into JavaScript, through the cache. */
public final class Transpiler {
    /** Part of every cache key. Change it with swc's version, its options or the shape of an answer. */
    private static final String VERSION = "swc4j-2.2.0/1";

    private static final Pattern PLACE = Pattern.compile("\\s*(?:at|-->) file:///\\S*?:(\\d+):(\\d+)");

    private static final WorkerProcess SWC =
            new WorkerProcess(SwcWorker.class, List.of("-Xmx512m", "-XX:TieredStopAtLevel=1"), Duration.ofSeconds(20));

    private final ContentCache cache;
    private final Duration timeout;

    public Transpiler(Path cacheDir, Duration timeout) {
        this.cache = new ContentCache(cacheDir);
        this.timeout = timeout;
    }

    /** Starts swc without waiting for it, and keeps it for the life of this process. */
    public void keepWarm() {
        SWC.keepRunning();
        var request = new Transpiled.Request(Language.TYPESCRIPT, "export const warm: boolean = true;", false, false);
        Thread.ofVirtual().start(() -> {
            try {
                SWC.ask(HostJson.write(new Question(request, null)), timeout);
            } catch (WorkerProcess.GaveUp e) {
                // The first file will say why.
            }
        });
    }

    Transpiled transpile(String path, String source, Project project) {
        if (path.endsWith(".json")) {
            return jsonModule(path, source);
        }
        Language language = isDeclarations(path)
                ? Language.DECLARATIONS
                : path.endsWith("ts") ? Language.TYPESCRIPT : Language.JAVASCRIPT;
        var request = new Transpiled.Request(
                language, source, project.isOn("experimentalDecorators"), project.isOn("verbatimModuleSyntax"));
        return HostJson.read(ask(path, source, new Question(request, null)), Transpiled.class);
    }

    Outline outline(CompiledModule module) {
        return HostJson.read(
                ask(
                        module.path(),
                        module.source(),
                        new Question(null, requireNonNull(module.code()).text())),
                Outline.class);
    }

    private static boolean isDeclarations(String path) {
        return path.endsWith(".d.ts") || path.endsWith(".d.mts");
    }

    private String ask(String path, String source, Question question) {
        String key = Sha256.of(VERSION, HostJson.write(question));
        return cache.get(key).orElseGet(() -> {
            try {
                Answer answer = HostJson.read(SWC.ask(HostJson.write(question), timeout), Answer.class);
                if (answer.error() != null) {
                    throw new CompileException(syntaxError(path, source, answer.error()));
                }
                String result = String.valueOf(answer.result());
                cache.put(key, result);
                return result;
            } catch (WorkerProcess.GaveUp e) {
                throw new CompileException(Diagnostic.about(
                        path,
                        !e.reachedLimit()
                                ? "The transpiler failed: " + e.getMessage()
                                : "The transpiler gave up on this file: it is nested too deeply, or took over "
                                        + timeout.toSeconds()
                                        + " s (isobar.strategies.compiler.timeout). Simplify its expressions."));
            }
        });
    }

    private static Diagnostic syntaxError(String path, String source, String error) {
        Matcher place = PLACE.matcher(error);
        if (!place.find()) {
            return Diagnostic.about(
                    path, "Syntax error: " + error.lines().findFirst().orElse(""));
        }
        String cause = error.substring(0, place.start()).lines().findFirst().orElse("");
        return Diagnostic.at(
                path,
                source,
                Integer.parseInt(place.group(1)),
                Integer.parseInt(place.group(2)),
                "Syntax error: " + cause.replaceFirst("^SyntaxError: ", ""));
    }

    /** Parsed at run time, since an object literal would treat a {@code __proto__} key differently. */
    private static Transpiled jsonModule(String path, String source) {
        JsonNode value = HostJson.parse(path, source);
        if (value.isMissingNode()) {
            throw new CompileException(Diagnostic.about(path, "Invalid JSON: the file is empty."));
        }
        String code = "export default JSON.parse(" + HostJson.write(value.toString()) + ");\n";
        return new Transpiled(new MappedCode(code, "AAAA"), List.of(), List.of("default"), List.of());
    }
}
