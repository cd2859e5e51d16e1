package dev.isobar.host.sandbox;

import com.oracle.truffle.api.Truffle;
import com.oracle.truffle.api.impl.DefaultTruffleRuntime;
import dev.isobar.host.compile.NativeLibraries;
import java.io.IOException;
import org.graalvm.polyglot.Engine;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Starts Truffle, which must unpack a native library before it can compile. Left to itself it does so in the home folder,
 * and only interprets for a user who cannot write there.
 */
final class TruffleRuntime {
    private static final String CACHE = "polyglot.engine.userResourceCache";
    private static boolean started;

    private TruffleRuntime() {}

    /** Call before any other use of Truffle. */
    static synchronized void start() {
        if (started) {
            return;
        }
        started = true;
        if (System.getProperty(CACHE) == null) {
            try {
                NativeLibraries.load(folder -> {
                    System.setProperty(CACHE, folder.toString());
                    Engine.newBuilder("js")
                            .option("engine.WarnInterpreterOnly", "false")
                            .build()
                            .close();
                    return folder;
                });
            } catch (IOException e) {
                log().warn("Truffle cannot use the temporary folder, and tries the home folder: {}", e.toString());
            }
        }
        boolean hasCompiler = System.getProperty("jdk.module.upgrade.path") != null
                || ModuleLayer.boot().findModule("jdk.internal.vm.compiler").isPresent();
        if (hasCompiler && Truffle.getRuntime() instanceof DefaultTruffleRuntime interpreter) {
            log().warn("Strategies are only interpreted, which is far slower: {}", interpreter.getFallbackReason());
        }
    }

    static boolean compiles() {
        start();
        return !(Truffle.getRuntime() instanceof DefaultTruffleRuntime);
    }

    /** Not a constant, so that a worker process need not start the logging. */
    private static Logger log() {
        return LoggerFactory.getLogger(TruffleRuntime.class);
    }
}
