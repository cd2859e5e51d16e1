package dev.isobar.actors;

import dev.isobar.core.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Keeps a second process out of a folder. The system drops the lock when the process dies. */
public final class FolderLock implements AutoCloseable {
    private final FileChannel lockFile;

    private FolderLock(FileChannel lockFile) {
        this.lockFile = lockFile;
    }

    /** Makes the folder if need be. {@code option} is how the user could name another. */
    public static FolderLock take(Path folder, String option) {
        return take(folder, ".isobar.lock", "The folder " + folder, "folder with " + option, option);
    }

    /** Keeps a second node off a SQLite file, which nodes with different data folders could both name. */
    public static FolderLock takeDatabase(Path file) {
        return take(
                file.toAbsolutePath().resolveSibling(""),
                "." + file.getFileName() + ".lock",
                "The database " + file,
                "database with ISOBAR_DB_URL",
                "ISOBAR_DB_URL");
    }

    private static FolderLock take(Path folder, String lockName, String subject, String alternative, String option) {
        try {
            Files.createDirectories(folder);
            FileChannel channel =
                    FileChannel.open(folder.resolve(lockName), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (!tryLock(channel)) {
                channel.close();
                throw new BadInputException(subject
                        + " is in use by another Isobar process. Stop that one, or choose another "
                        + alternative);
            }
            return new FolderLock(channel);
        } catch (IOException e) {
            throw new BadInputException(
                    "Cannot write to the folder " + folder + " (" + e + "). Choose another with " + option, e);
        }
    }

    private static boolean tryLock(FileChannel channel) throws IOException {
        try {
            return channel.tryLock() != null;
        } catch (OverlappingFileLockException heldByThisProcess) {
            return false;
        }
    }

    @Override
    public void close() {
        try {
            lockFile.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
