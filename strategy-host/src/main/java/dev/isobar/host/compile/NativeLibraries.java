package dev.isobar.host.compile;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.function.Function;
import java.util.stream.Stream;

/** Gives a dependency somewhere to unpack its native library, whoever else is on the machine and without a home folder. */
public final class NativeLibraries {
    private NativeLibraries() {}

    /**
     * Runs the loader with a new temporary folder that only this user can enter. The folder is deleted at once, since a
     * loaded library needs no file, and so not even SIGKILL leaves it behind.
     */
    public static <T> T load(Function<Path, T> loader) throws IOException {
        Path folder = Files.createTempDirectory("isobar-native-");
        try {
            return loader.apply(folder);
        } finally {
            try (Stream<Path> files = Files.walk(folder)) {
                // Windows keeps a loaded library, which is no reason to fail.
                files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
            }
        }
    }

    /** What to tell the user if a load fails. */
    public static String cannotLoad(String library, String temporaryFolder, Object cause) {
        return library + " cannot be loaded from " + temporaryFolder
                + ". That folder must be writable, and not mounted noexec."
                + " To use another, put -Djava.io.tmpdir=FOLDER in JAVA_OPTS. The cause: " + cause;
    }
}
