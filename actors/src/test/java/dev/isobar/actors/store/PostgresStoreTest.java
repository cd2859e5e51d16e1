package dev.isobar.actors.store;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.isobar.core.BadInputException;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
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

    @Test
    void aFailureToConnectDoesNotRepeatThePassword() {
        assertThatThrownBy(() -> Database.open(
                        postgres.getJdbcUrl("postgres", "absent") + "&password=hunter2", Path.of("unused")))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("\"absent\" does not exist")
                .hasMessageNotContaining("hunter2");
    }
}
