package dev.isobar.host.compile;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The files that a strategy may import, by normalised paths relative to its root. */
@FunctionalInterface
public interface SourceTree {
    /** Settings are looked for in every folder above the entry, so a path's length bounds that work. */
    int MAX_PATH_CHARS = 1_024;

    /** Empty if there is no such file. Throws {@link Refusal} if there is one that may not be read. */
    Optional<String> read(String path);

    /** Why an import is not allowed; the compiler adds where it stands. */
    final class Refusal extends RuntimeException {
        Refusal(String reason) {
            super(reason, null, false, false);
        }
    }

    static SourceTree of(Map<String, String> sources) {
        Map<String, String> files = new HashMap<>();
        sources.forEach((path, text) -> files.put(pathOf(path), SourceText.clean(text)));
        return path -> Optional.ofNullable(files.get(path));
    }

    /** A name from an upload, such as {@code /main.ts} or {@code ./main.ts}, as a path from the root. */
    static String pathOf(String name) {
        if (name.length() > MAX_PATH_CHARS) {
            throw new CompileException(Diagnostic.about(
                    name.substring(0, MAX_PATH_CHARS), "A path may have at most " + MAX_PATH_CHARS + " characters."));
        }
        try {
            return Resolver.join("", name.replace('\\', '/').replaceFirst("^file://", ""));
        } catch (Refusal e) {
            throw new CompileException(Diagnostic.about(name, "This file cannot be used: " + e.getMessage()));
        }
    }

    /** Symbolic links are followed only as far as they stay under the root. */
    static SourceTree under(Path root, long maxFileBytes) {
        return new SourceFolder(root, maxFileBytes, _ -> {});
    }
}
