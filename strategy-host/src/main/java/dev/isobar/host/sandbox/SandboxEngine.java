package dev.isobar.host.sandbox;

import java.io.InputStream;
import java.io.OutputStream;
import java.time.ZoneId;
import java.util.List;
import org.graalvm.polyglot.Context;
import org.graalvm.polyglot.Engine;
import org.graalvm.polyglot.HostAccess;

/** What all the sandboxes of a node share: the JavaScript engine with its compiled code, and the watchdog. */
public final class SandboxEngine implements AutoCloseable {
    static {
        TruffleRuntime.start();
    }

    private static final HostAccess EXPORTS_ONLY = HostAccess.newBuilder()
            .allowAccessAnnotatedBy(HostAccess.Export.class)
            .build();

    private static final List<String> SWITCHED_OFF = List.of(
            "allow-eval",
            "atomics",
            "bind-member-functions",
            "console",
            "global-arguments",
            "graal-builtin",
            "java-package-globals",
            "load",
            "polyglot-builtin",
            "print",
            "regexp-static-result",
            "shared-array-buffer");

    private final Engine engine;
    private final Watchdog watchdog;
    private final PromiseProbe probe = new PromiseProbe();
    private final SandboxLimits limits;

    public SandboxEngine(SandboxLimits limits) {
        this.limits = limits;
        Engine.Builder builder = builder()
                .option("js.unhandled-rejections", "throw")
                .option("js.locale", "en-US")
                .option("js.text-encoding", "true")
                .option("js.string-length-limit", Integer.toString(limits.stringLength()))
                .option("js.max-typed-array-length", Integer.toString(limits.typedArrayLength()))
                .option("js.max-apply-argument-length", "1000000")
                .option("js.stack-trace-limit", "20");
        SWITCHED_OFF.forEach(feature -> builder.option("js." + feature, "false"));
        if (TruffleRuntime.compiles()) {
            // On a stock JDK one compilation takes as long as 100,000 calls, so the defaults would waste a minute on
            // start-up code.
            setUnlessGiven(builder, "engine.FirstTierCompilationThreshold", "100000");
            setUnlessGiven(builder, "engine.LastTierCompilationThreshold", "1000000");
        }
        this.engine = builder.build();
        this.watchdog = new Watchdog(limits.retainedBytes());
    }

    private static void setUnlessGiven(Engine.Builder builder, String option, String value) {
        builder.option(option, System.getProperty("polyglot." + option, value));
    }

    /** Whether this JVM compiles scripts, or only interprets them. */
    public static boolean compiles() {
        return TruffleRuntime.compiles();
    }

    /** An engine that prints nothing, and whose modules evaluate to their exports. */
    public static Engine.Builder builder() {
        return Engine.newBuilder("js")
                .allowExperimentalOptions(true)
                .option("engine.WarnInterpreterOnly", "false")
                .option("js.esm-eval-returns-exports", "true")
                .in(InputStream.nullInputStream())
                .out(OutputStream.nullOutputStream())
                .err(OutputStream.nullOutputStream());
    }

    /** A context that can reach nothing but the exported methods of the objects that it is handed. */
    public static Context.Builder confined(Engine engine) {
        return Context.newBuilder("js")
                .engine(engine)
                .allowHostAccess(EXPORTS_ONLY)
                .allowInnerContextOptions(false)
                .timeZone(ZoneId.of("UTC"));
    }

    public Sandbox open(LinkedCode code) {
        return open(code, limits);
    }

    /** The lengths of strings and arrays are the engine's, whatever {@code own} says. */
    public Sandbox open(LinkedCode code, SandboxLimits own) {
        return new Sandbox(confined(engine).allowIO(code.files()).build(), code, watchdog, probe, own);
    }

    /** Cancels whatever still runs. */
    @Override
    public void close() {
        engine.close(true);
        watchdog.close();
    }
}
