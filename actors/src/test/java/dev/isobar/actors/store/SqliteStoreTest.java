package dev.isobar.actors.store;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;

class SqliteStoreTest extends StoreContract {
    @TempDir
    Path dataDir;

    @Override
    Database open() {
        return Database.open("", dataDir);
    }
}
