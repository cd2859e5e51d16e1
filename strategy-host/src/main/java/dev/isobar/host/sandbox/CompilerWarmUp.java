package dev.isobar.host.sandbox;

import org.graalvm.polyglot.Context;
import org.graalvm.polyglot.Engine;

/** The first compilation takes seconds longer than any later one. A run that will wait for it has that done while it starts. */
public final class CompilerWarmUp {
    private CompilerWarmUp() {}

    /** Returns at once. It does nothing unless the launcher has told scripts to wait for the compiler. */
    public static void start() {
        if ("false".equals(System.getProperty("polyglot.engine.BackgroundCompilation"))) {
            Thread.ofPlatform().name("isobar-warm-up").daemon().start(CompilerWarmUp::compileSomething);
        }
    }

    private static void compileSomething() {
        if (SandboxEngine.compiles()) {
            try (Engine engine = SandboxEngine.builder()
                            .option("engine.FirstTierCompilationThreshold", "100")
                            .build();
                    Context context = SandboxEngine.confined(engine).build()) {
                context.eval(Scripts.get("runtime/warm-up"));
            }
        }
    }
}
