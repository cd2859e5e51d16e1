package dev.isobar.host.check;

import com.caoccao.javet.annotations.V8Function;
import dev.isobar.host.compile.SourceFolder;
import dev.isobar.host.compile.SourceText;
import dev.isobar.host.compile.SourceTree.Refusal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** All that TypeScript can read: its own declarations, and the files under the root of the strategy being checked. */
public final class CheckerFiles {
    /** Most of TypeScript's own declarations is documentation, which is quicker to drop here than to scan there. */
    private static final Pattern COMMENT = Pattern.compile("(?ms)^[ \\t]*/\\*.*?\\*/");

    private @Nullable SourceFolder folder;

    void confineTo(@Nullable SourceFolder root) {
        folder = root;
    }

    @V8Function
    public @Nullable String readLib(String name) {
        return name.matches("lib(\\.[a-z0-9]+)*\\.d\\.ts")
                ? SourceText.classpath(CheckWorker.TYPESCRIPT + name)
                        .map(text -> COMMENT.matcher(text).replaceAll(""))
                        .orElse(null)
                : null;
    }

    /** Here and below, {@code /} is the root, and what lies outside it or is too large does not exist. */
    @V8Function
    public @Nullable String read(String path) {
        return inFolder(root -> root.bytes(fromRoot(path)))
                .map(bytes -> new String(bytes, StandardCharsets.UTF_8))
                .orElse(null);
    }

    @V8Function
    public boolean hasFile(String path) {
        return inFolder(root -> root.locate(fromRoot(path)))
                .filter(Files::isRegularFile)
                .isPresent();
    }

    @V8Function
    public boolean hasFolder(String path) {
        return inFolder(root -> root.locate(fromRoot(path)))
                .filter(Files::isDirectory)
                .isPresent();
    }

    @V8Function
    public String realPath(String path) {
        return inFolder(root -> root.locate(fromRoot(path)).map(real -> "/" + root.pathOf(real)))
                .orElse(path);
    }

    private <T> Optional<T> inFolder(Function<SourceFolder, Optional<T>> look) {
        try {
            return Optional.ofNullable(folder).flatMap(look);
        } catch (Refusal e) {
            return Optional.empty();
        }
    }

    private static String fromRoot(String path) {
        return path.replaceFirst("^/+", "");
    }
}
