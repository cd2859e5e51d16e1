package dev.isobar.actors.store;

import static java.util.Objects.requireNonNull;

import dev.isobar.actors.Folders;
import dev.isobar.core.BadInputException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.JdbiException;
import org.sqlite.SQLiteConfig;

/**
 * A copy of a SQLite database as of one moment, whether or not a node is writing to it. The source is only read, and
 * the copy gets its name only once it is whole, checked and on disk.
 */
public record Backup(long sessions, long bytes) {
    /** The copy could not be made, through no mistake in what was asked. */
    public static final class Failed extends RuntimeException {
        private Failed(String reason) {
            super("No backup was made: " + reason);
        }
    }

    private static final Statements SQL = new Statements("backup.sql");
    private static final int BUSY_TIMEOUT_MS = 10_000;

    /** {@code url} and {@code dataDir} are as for {@link Database#open}. */
    public static Backup make(String url, Path dataDir, Path target, boolean replace) {
        if (Database.isShared(url)) {
            throw new BadInputException("This database is PostgreSQL, which has a tool of its own. Back it up with:"
                    + " pg_dump -Fc DATABASE > isobar.dump");
        }
        if (!Database.exists(url, dataDir)) {
            throw new BadInputException("There is no database in " + dataDir + ". Name the node's folder with --data");
        }
        try (Handle source = openSource(Database.resolve(url, dataDir))) {
            requireFree(target, Path.of(one(source, "source-file", String.class)), replace);
            return copy(source, target, replace);
        } catch (JdbiException e) {
            throw new Failed(Database.rootMessage(e));
        } catch (IOException e) {
            throw new Failed(e.toString());
        }
    }

    private static Handle openSource(String url) {
        String reason = "it has none of Isobar's tables";
        try (Handle probe = openToRead(url)) {
            if (one(probe, "is-isobar", Boolean.class)) {
                return openToRead(url);
            }
        } catch (JdbiException e) {
            reason = Database.rootMessage(e);
        }
        throw new BadInputException("Cannot back up the database " + Database.withoutSecrets(url) + ": " + reason);
    }

    private static Handle openToRead(String url) {
        SQLiteConfig config = new SQLiteConfig();
        config.setReadOnly(true);
        config.setBusyTimeout(BUSY_TIMEOUT_MS);
        return Jdbi.open(url, config.toProperties());
    }

    private static void requireFree(Path target, Path source, boolean replace) throws IOException {
        if (Files.exists(target) && !Files.isRegularFile(target)) {
            throw new BadInputException(target + " is not a file. Name the file to write, such as backup.db");
        }
        Path folder = folderOf(target);
        if (!Files.isDirectory(folder) || !Files.isWritable(folder)) {
            throw new BadInputException("The folder " + folder + " does not exist, or cannot be written to");
        }
        String real = folder.toRealPath().resolve(target.getFileName()).toString();
        String own = source.toRealPath().toString();
        if (Stream.of("", "-wal", "-shm", "-journal").anyMatch(suffix -> real.equals(own + suffix))) {
            throw new BadInputException(target + " is part of the database itself. Choose another file");
        }
        // SQLite would apply that log to the copy.
        if (Path.of(real + "-wal").toFile().length() > 0) {
            throw new BadInputException(target + "-wal exists, so a database of that name is in use or was not closed."
                    + " Choose another file");
        }
        if (!replace && Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
            throw taken(target);
        }
    }

    private static BadInputException taken(Path target) {
        return new BadInputException(target + " exists. Choose another file, or replace it with --force");
    }

    private static Backup copy(Handle source, Path target, boolean replace) throws IOException {
        // A temporary file is its owner's alone, as a copy of every user's strategies and trades should be.
        Path scratch = Files.createTempDirectory(folderOf(target), ".isobar-backup-");
        // For Ctrl-C.
        Runtime.getRuntime().addShutdownHook(new Thread(() -> Folders.delete(scratch)));
        try {
            Path partial = Files.createTempFile(scratch, null, ".partial");
            source.createUpdate(SQL.get("copy"))
                    .bind("file", partial.toString())
                    .execute();
            Backup backup = verify(partial);
            try (FileChannel file = FileChannel.open(partial, StandardOpenOption.WRITE)) {
                file.force(true);
            }
            publish(partial, target, replace);
            return backup;
        } finally {
            Folders.delete(scratch);
        }
    }

    private static Backup verify(Path copy) throws IOException {
        try (Handle handle = openToRead("jdbc:sqlite:" + copy.toUri())) {
            String verdict = one(handle, "verify", String.class);
            if (!verdict.equals("ok")) {
                throw new Failed("the copy is damaged (" + verdict + ")");
            }
            return new Backup(one(handle, "count-sessions", Long.class), Files.size(copy));
        }
    }

    private static void publish(Path partial, Path target, boolean replace) throws IOException {
        if (replace) {
            Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
        } else {
            try {
                // Unlike a rename, this fails if another backup has taken the name meanwhile.
                Files.createLink(target, partial);
            } catch (FileAlreadyExistsException e) {
                throw taken(target);
            } catch (UnsupportedOperationException | FileSystemException noHardLinks) {
                Files.move(partial, target);
            }
        }
        try (FileChannel folder = FileChannel.open(folderOf(target))) {
            folder.force(true);
        } catch (IOException _) {
            // Not every system can flush a folder.
        }
    }

    private static Path folderOf(Path file) {
        return requireNonNull(file.toAbsolutePath().getParent());
    }

    private static <T> T one(Handle handle, String statement, Class<T> type) {
        return handle.createQuery(SQL.get(statement)).mapTo(type).one();
    }
}
