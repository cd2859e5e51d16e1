package dev.isobar.host.check;

import dev.isobar.host.compile.SourceText;
import dev.isobar.host.compile.WorkerProcess;
import dev.isobar.host.sandbox.SandboxEngine;
import dev.isobar.host.sandbox.Scripts;
import java.util.regex.Pattern;
import org.graalvm.polyglot.Context;
import org.graalvm.polyglot.HostAccess.Export;
import org.graalvm.polyglot.Source;
import org.graalvm.polyglot.Value;
import org.jspecify.annotations.Nullable;

/** The main class of the process that keeps TypeScript loaded in GraalJS. */
public final class CheckWorker {
    public static final String TYPESCRIPT_VERSION = "5.9.3";

    private static final String TYPESCRIPT = "/META-INF/resources/webjars/typescript/" + TYPESCRIPT_VERSION + "/lib/";

    /** Most of those files is documentation, which Java skips far faster than a scanner in the interpreter. */
    private static final Pattern COMMENT = Pattern.compile("(?ms)^[ \\t]*/\\*.*?\\*/");

    private @Nullable Value checker;

    private CheckWorker() {}

    public static void main(String[] args) {
        WorkerProcess.serve(new CheckWorker()::check);
    }

    private String check(String requestJson) {
        if (checker == null) {
            Context context = SandboxEngine.confined(SandboxEngine.builder()
                            .option("js.lazy-translation", "true")
                            .build())
                    .build();
            context.eval(Source.create(
                    "js", SourceText.classpath(TYPESCRIPT + "typescript.js").orElseThrow()));
            checker = context.eval(Scripts.get("check/checker"))
                    .getMember("default")
                    .execute(context.getBindings("js").getMember("ts"), this);
        }
        return checker.execute(requestJson).asString();
    }

    /** One of TypeScript's own declaration files. */
    @Export
    public @Nullable String read(String name) {
        return name.matches("lib(\\.[a-z0-9]+)*\\.d\\.ts")
                ? SourceText.classpath(TYPESCRIPT + name)
                        .map(text -> COMMENT.matcher(text).replaceAll(""))
                        .orElse(null)
                : null;
    }
}
