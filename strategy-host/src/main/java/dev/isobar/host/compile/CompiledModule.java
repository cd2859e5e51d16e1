package dev.isobar.host.compile;

import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One file of a strategy.
 *
 * @param path from the strategy's root; Isobar's own modules start with {@code #}
 * @param code null if only the type checker reads the file. Each import in it names a {@link #runtimeName}.
 *     In a strategy with libraries the entry has all the code, and the others have an empty text
 * @param imports the path that each specifier loads. A library's file or folder is no module of the strategy
 * @param types the path that each specifier takes its types from, for those that resolve
 * @param references the files that its triple-slash directives name, by the name as written
 */
public record CompiledModule(
        String path,
        String source,
        @Nullable MappedCode code,
        Map<String, String> imports,
        Map<String, String> types,
        Map<String, String> references) {
    /** Matches a {@link #runtimeName} in either direction of slash; its group is the index. */
    public static final Pattern RUNTIME_NAME = Pattern.compile("(?:file://)?[/\\\\]isobar[/\\\\](\\d{1,6})\\.mjs");

    /** The name that the sandbox knows a module by. The entry has index 0. */
    public static String runtimeName(int index) {
        return "/isobar/" + index + ".mjs";
    }

    CompiledModule withCode(MappedCode newCode) {
        return new CompiledModule(path, source, newCode, imports, types, references);
    }
}
