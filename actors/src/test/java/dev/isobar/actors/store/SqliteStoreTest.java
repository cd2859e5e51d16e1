package dev.isobar.actors.store;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.concurrent.atomic.AtomicLong;
import org.jdbi.v3.core.Handle;
import org.junit.jupiter.api.io.TempDir;
import org.sqlite.ProgressHandler;
import org.sqlite.SQLiteConnection;

class SqliteStoreTest extends StoreContract {
    @TempDir
    Path dataDir;

    @Override
    Database open() {
        return Database.open("", dataDir);
    }

    /** The instructions that SQLite's virtual machine runs. */
    @Override
    long effort(Handle handle, Runnable work) {
        AtomicLong instructions = new AtomicLong();
        try {
            Connection connection = handle.getConnection().unwrap(SQLiteConnection.class);
            ProgressHandler.setHandler(connection, 1, new ProgressHandler() {
                @Override
                protected int progress() {
                    instructions.incrementAndGet();
                    return 0;
                }
            });
            work.run();
            ProgressHandler.clearHandler(connection);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
        return instructions.get();
    }
}
