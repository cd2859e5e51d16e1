package dev.isobar.actors.store;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import dev.isobar.core.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.jdbi.v3.core.HandleCallback;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.JdbiException;
import org.jdbi.v3.core.statement.StatementExceptions;

/** Connections to a migrated database. Every failure to reach it is a {@link StoreUnavailableException}. */
public final class Database implements AutoCloseable {
    private static final String FILE_NAME = "isobar.db";
    private static final String SQLITE = "jdbc:sqlite:";
    private static final String POSTGRESQL = "jdbc:postgresql:";
    private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(3);
    /** SQLite has one writer, so a wait for its connection is a queue on a busy node, and no sign of an outage. */
    private static final Duration QUEUE_TIMEOUT = Duration.ofSeconds(10);

    private static final int CONNECTIONS = 4;
    private static final int WRITER_CACHE_KIB = 32_768;
    private static final int READER_CACHE_KIB = 2_048;
    private static final int WAL_PAGES = 4_096;

    private final HikariDataSource readPool;
    private final HikariDataSource writePool;
    private final Jdbi reads;
    private final Jdbi writes;

    private Database(HikariDataSource readPool, HikariDataSource writePool) {
        this.readPool = readPool;
        this.writePool = writePool;
        this.reads = jdbi(readPool);
        this.writes = jdbi(writePool);
    }

    /** {@code url} is a JDBC URL, or empty for SQLite in the data folder. */
    public static Database open(String url, Path dataDir) {
        String resolved = resolve(url, dataDir);
        if (!resolved.startsWith(SQLITE) && !isShared(resolved)) {
            throw new BadInputException("ISOBAR_DB_URL must begin with " + SQLITE + " or " + POSTGRESQL);
        }
        if (url.isBlank()
                && !dataDir.toFile().isDirectory()
                && !dataDir.toFile().mkdirs()) {
            throw new BadInputException("Cannot make the data folder " + dataDir + ". Choose another with --data");
        }
        migrate(resolved);
        return connect(resolved, "FULL");
    }

    /** The bytes of a SQLite database that is migrated and holds nothing. It is made in the folder. */
    public static byte[] emptyFile(Path folder) {
        migrate(resolve("", folder));
        try {
            return Files.readAllBytes(folder.resolve(FILE_NAME));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A copy of an {@link #emptyFile} that need not outlive the process, so no write waits for the disk. */
    public static Database openScratch(byte[] emptyFile, Path dataDir) {
        try {
            Files.write(dataDir.resolve(FILE_NAME), emptyFile, StandardOpenOption.CREATE_NEW);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return connect(resolve("", dataDir), "OFF");
    }

    /** The same in a new folder. */
    public static Database openScratch(Path folder) {
        try {
            migrate(resolve("", Files.createDirectories(folder)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return connect(resolve("", folder), "OFF");
    }

    private static Database connect(String url, String sqliteSynchronous) {
        // SQLite has one writer at a time. Waiting in the pool is fair; waiting on the file's lock is not.
        return new Database(
                pool(url, "reads", CONNECTIONS, READER_CACHE_KIB, sqliteSynchronous),
                pool(url, "writes", isShared(url) ? CONNECTIONS : 1, WRITER_CACHE_KIB, sqliteSynchronous));
    }

    static String resolve(String url, Path dataDir) {
        return url.isBlank() ? SQLITE + dataDir.resolve(FILE_NAME) : url;
    }

    /** Whether {@link #open} would find a database, rather than make one. */
    public static boolean exists(String url, Path dataDir) {
        return !url.isBlank() || Files.exists(dataDir.resolve(FILE_NAME));
    }

    /** Whether several nodes can use the database at once. */
    public static boolean isShared(String url) {
        return url.startsWith(POSTGRESQL);
    }

    public boolean isShared() {
        return isShared(writePool.getJdbcUrl());
    }

    /** The file of a SQLite database, however its URL spells it. */
    public Optional<Path> file() {
        return isShared()
                ? Optional.empty()
                : read(handle -> handle.createQuery("PRAGMA database_list")
                                .map((row, context) -> row.getString("file"))
                                .findFirst())
                        .filter(file -> !file.isEmpty())
                        .map(Path::of);
    }

    private static void migrate(String url) {
        try {
            Flyway.configure()
                    // A page of 4 KB holds one session's state and no more. This counts only for a new SQLite file.
                    .jdbcProperties(isShared(url) ? Map.of() : Map.of("page_size", "8192"))
                    .dataSource(url, null, null)
                    .locations("classpath:dev/isobar/actors/store/migration")
                    .placeholders(
                            isShared(url)
                                    ? Map.of(
                                            "decimal",
                                            "NUMERIC",
                                            "bytes",
                                            "BYTEA",
                                            "serial",
                                            "BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY")
                                    : Map.of("decimal", "TEXT", "bytes", "BLOB", "serial", "INTEGER PRIMARY KEY"))
                    .load()
                    .migrate();
        } catch (FlywayException e) {
            // Flyway's own message repeats the URL, which can hold the password.
            throw new BadInputException("Cannot open the database " + withoutSecrets(url) + ": "
                    + rootMessage(e).replace(url, withoutSecrets(url)));
        }
    }

    static String withoutSecrets(String url) {
        return url.replaceFirst("\\?.*", "").replaceFirst("//[^/]*@", "//");
    }

    private static HikariDataSource pool(
            String url, String name, int size, int sqliteCacheKib, String sqliteSynchronous) {
        HikariConfig config = new HikariConfig();
        config.setJdbcUrl(url);
        config.setPoolName(name);
        config.setMaximumPoolSize(size);
        config.setMinimumIdle(1);
        config.setConnectionTimeout((isShared(url) ? CONNECT_TIMEOUT : QUEUE_TIMEOUT).toMillis());
        config.setValidationTimeout(1_000);
        if (isShared(url)) {
            config.addDataSourceProperty("connectTimeout", "3");
            config.addDataSourceProperty("socketTimeout", "10");
            // A node that freezes inside a transaction must not keep its rows locked against their next owner.
            config.setConnectionInitSql("SET idle_in_transaction_session_timeout = 5000");
        } else {
            config.addDataSourceProperty("journal_mode", "WAL");
            config.addDataSourceProperty("synchronous", sqliteSynchronous);
            config.addDataSourceProperty("foreign_keys", "true");
            config.addDataSourceProperty("busy_timeout", Long.toString(CONNECT_TIMEOUT.toMillis()));
            config.addDataSourceProperty("transaction_mode", "IMMEDIATE");
            config.addDataSourceProperty("jdbc.get_generated_keys", "false");
            // One group of commits touches thousands of pages. With a small cache, each would be written several times.
            config.addDataSourceProperty("cache_size", Integer.toString(-sqliteCacheKib));
            config.setConnectionInitSql("PRAGMA wal_autocheckpoint = " + WAL_PAGES);
        }
        return new HikariDataSource(config);
    }

    private static Jdbi jdbi(HikariDataSource pool) {
        Jdbi jdbi = Jdbi.create(pool);
        // Bound values hold users' data and must stay out of messages.
        jdbi.getConfig(StatementExceptions.class).setMessageRendering(StatementExceptions.MessageRendering.NONE);
        return jdbi;
    }

    public <T> T read(HandleCallback<T, RuntimeException> query) {
        return reaching(() -> reads.withHandle(query));
    }

    /** One transaction, durable once this returns. A write made inside it, on the same thread, is part of it. */
    public <T> T write(HandleCallback<T, RuntimeException> transaction) {
        return reaching(() -> writes.inTransaction(transaction));
    }

    private static <T> T reaching(Supplier<T> work) {
        try {
            return work.get();
        } catch (JdbiException e) {
            throw new StoreUnavailableException(rootMessage(e), e);
        }
    }

    public boolean isReachable() {
        try {
            return read(handle -> {
                try {
                    return handle.getConnection().isValid(1);
                } catch (SQLException e) {
                    return false;
                }
            });
        } catch (StoreUnavailableException e) {
            return false;
        }
    }

    static String rootMessage(Throwable failure) {
        Throwable cause = failure.getCause();
        return cause == null ? String.valueOf(failure.getMessage()) : rootMessage(cause);
    }

    /** PostgreSQL refuses the character zero in text. */
    static String storable(String text) {
        return text.replace('\0', '\uFFFD');
    }

    @Override
    public void close() {
        writePool.close();
        readPool.close();
    }
}
