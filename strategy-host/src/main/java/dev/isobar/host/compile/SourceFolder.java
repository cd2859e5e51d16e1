package dev.isobar.host.compile;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;

/** A strategy's root on disk. Symbolic links are followed only as far as they stay under it. */
public final class SourceFolder implements SourceTree {
    private final Path root;
    private final long maxFileBytes;
    private final Consumer<Path> onLook;

    /** {@code onLook} is told of each file before it is looked for. */
    public SourceFolder(Path root, long maxFileBytes, Consumer<Path> onLook) {
        this.root = realPathOrSame(root.toAbsolutePath());
        this.maxFileBytes = maxFileBytes;
        this.onLook = onLook;
    }

    public Path root() {
        return root;
    }

    Consumer<Path> onLook() {
        return onLook;
    }

    @Override
    public Optional<String> read(String path) {
        return bytes(path).map(bytes -> SourceText.decode(path, bytes));
    }

    /** As {@link #read}, without decoding. */
    public Optional<byte[]> bytes(String path) {
        try {
            Path file = locate(path).filter(Files::isRegularFile).orElse(null);
            if (file != null && Files.size(file) > maxFileBytes) {
                throw new Refusal("it is over the source size limit of " + maxFileBytes
                        + " bytes (isobar.strategies.compiler.source-size)");
            }
            return file == null ? Optional.empty() : Optional.of(Files.readAllBytes(file));
        } catch (IOException e) {
            throw new Refusal("it cannot be read; check its permissions");
        }
    }

    /** Where a file or folder really is. Empty if there is none; throws {@link Refusal} if that is outside the root. */
    public Optional<Path> locate(String path) {
        try {
            Path given = root.resolve(path);
            onLook.accept(given);
            if (!Files.exists(given)) {
                return Optional.empty();
            }
            Path real = given.toRealPath();
            if (!real.startsWith(root)) {
                throw new Refusal("it is a link that leads outside the strategy's root folder");
            }
            return Optional.of(real);
        } catch (InvalidPathException e) {
            return Optional.empty();
        } catch (IOException e) {
            throw new Refusal("it cannot be read; check its permissions");
        }
    }

    /**
     * Looks at the files that npm and pnpm write when an install is done. Call it before reading packages: what was
     * read of half an install is then out of date at its end, whichever files were missing.
     */
    public void noteInstalls() {
        onLook.accept(root.resolve("node_modules/.package-lock.json"));
        onLook.accept(root.resolve("node_modules/.modules.yaml"));
    }

    /** The path from the root, with forward slashes. */
    public String pathOf(Path file) {
        if (!file.normalize().startsWith(root)) {
            throw new Refusal("it is outside the strategy's root folder");
        }
        return root.relativize(file.normalize()).toString().replace(File.separatorChar, '/');
    }

    private static Path realPathOrSame(Path path) {
        try {
            return path.toRealPath();
        } catch (IOException e) {
            return path;
        }
    }
}
