package dev.isobar.actors.store;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.isobar.core.BadInputException;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongSupplier;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class PostgresStoreTest extends StoreContract {
    private static final AtomicInteger DATABASES = new AtomicInteger();
    private static EmbeddedPostgres postgres;

    private String url;

    @BeforeAll
    static void startServer() throws IOException {
        postgres = EmbeddedPostgres.builder()
                .setPGStartupWait(Duration.ofSeconds(60))
                .start();
    }

    @AfterAll
    static void stopServer() throws IOException {
        postgres.close();
    }

    @Override
    Database open() {
        if (url == null) {
            String name = "store" + DATABASES.incrementAndGet();
            Jdbi.create(postgres.getPostgresDatabase()).useHandle(handle -> handle.execute("CREATE DATABASE " + name));
            url = postgres.getJdbcUrl("postgres", name);
        }
        return Database.open(url, Path.of("unused"));
    }

    /** The rows and index entries that PostgreSQL reads. */
    @Override
    long effort(Handle handle, Runnable work) {
        LongSupplier read = () -> handle.createQuery("SELECT SUM(pg_stat_get_xact_tuples_returned(oid)) FROM pg_class"
                        + " WHERE relnamespace = CAST('public' AS regnamespace)")
                .mapTo(Long.class)
                .one();
        long before = read.getAsLong();
        work.run();
        return read.getAsLong() - before;
    }

    @Test
    void aFailureToConnectDoesNotRepeatThePassword() {
        assertThatThrownBy(() -> Database.open(
                        postgres.getJdbcUrl("postgres", "absent") + "&password=hunter2", Path.of("unused")))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("\"absent\" does not exist")
                .hasMessageNotContaining("hunter2");
    }
}
