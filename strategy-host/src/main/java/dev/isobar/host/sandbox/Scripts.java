package dev.isobar.host.sandbox;

import dev.isobar.host.compile.SourceText;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.graalvm.polyglot.Source;

/** The host's own JavaScript modules. Each is parsed once for an engine, however many contexts run it. */
public final class Scripts {
    private static final Map<String, Source> SOURCES = new ConcurrentHashMap<>();

    private Scripts() {}

    /** {@code name} is the resource's path without its ending, such as {@code runtime/script-runtime}. */
    public static Source get(String name) {
        return SOURCES.computeIfAbsent(name, _ -> module(name, text(name)));
    }

    static String text(String name) {
        return SourceText.resource(name + ".js").orElseThrow(() -> new IllegalArgumentException("No script " + name));
    }

    static Source module(String name, String text) {
        return Source.newBuilder("js", text, "isobar-" + name.replace('/', '-') + ".mjs")
                .mimeType("application/javascript+module")
                .buildLiteral();
    }
}
