package dev.isobar.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.actors.store.Database;
import dev.isobar.api.Server;
import dev.isobar.api.harness.ApiClient;
import dev.isobar.api.harness.Metronomes;
import dev.isobar.api.harness.TestServer;
import dev.isobar.cli.harness.Cli;
import dev.isobar.simulator.Venue;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BackupTest {
    @TempDir
    Path data;

    @TempDir
    Path backups;

    private Cli backUp(Path file, Object... more) {
        return Cli.run(Stream.concat(Stream.of("backup", file, "--data", data), Stream.of(more))
                .toArray());
    }

    private Path releasedDatabase() throws IOException {
        try (InputStream released = new GZIPInputStream(
                Files.newInputStream(Path.of("../api/src/test/resources/releases/0.1.0/isobar.db.gz")))) {
            Files.copy(released, data.resolve("isobar.db"));
        }
        return data.resolve("isobar.db");
    }

    @Test
    void sessionsResumeWithSoundLedgersFromABackupTakenWhileTheyTraded() throws IOException {
        List<String> ids = IntStream.range(0, 10).mapToObj(n -> "s" + n).toList();
        try (TestServer original = new TestServer()) {
            ApiClient api = original.admin();
            Venue venue = original.venues.list("london");
            ids.forEach(id -> api.start(id, "metronome", venue.slug()));
            original.venues.keepQuoting(venue, Duration.ofMillis(20));
            Metronomes.awaitAllTrading(api);
            Map<String, List<JsonNode>> reported =
                    ids.stream().collect(Collectors.toMap(id -> id, id -> api.all("sessions/" + id + "/fills")));
            Path copy = backups.resolve("copy.db");

            Cli backup = Cli.run("backup", copy, "--data", original.dataDir);

            assertThat(backup.out()).as(backup.err()).contains("copy.db: 10 sessions");
            assertThat(backups.toFile().list()).containsExactly("copy.db");
            assertThat(Files.getPosixFilePermissions(copy)).isEqualTo(PosixFilePermissions.fromString("rw-------"));
            Metronomes.awaitAllTrading(api);

            Files.copy(copy, data.resolve("isobar.db"));
            try (Server restored = Server.start(original.config(), data, 0)) {
                assertThat(restored.node().lease().isHeld()).isTrue();
                ApiClient restoredApi = new ApiClient(restored.address(), ApiClient.ADMIN_TOKEN);
                Metronomes.awaitAllTrading(restoredApi);
                ids.forEach(id -> Metronomes.audit(restoredApi, id, reported.get(id)));
            }
        }
    }

    @Test
    void aStoppedNodesDatabaseIsCopiedWithoutBeingMigrated() throws IOException {
        Path source = releasedDatabase();
        byte[] before = Files.readAllBytes(source);
        Path copy = backups.resolve("it's #1?.db");

        assertThat(backUp(copy).exitCode()).isZero();

        assertThat(source).hasBinaryContent(before);
        assertThat(rows(copy, "session_states")).isNotEmpty().isEqualTo(rows(source, "session_states"));
        assertThat(rows(copy, "flyway_schema_history")).hasSize(4);
    }

    private static List<Map<String, Object>> rows(Path database, String table) {
        return Jdbi.create("jdbc:sqlite:" + database.toUri())
                .withHandle(handle -> handle.createQuery("SELECT * FROM " + table + " ORDER BY 1")
                        .mapToMap()
                        .list());
    }

    @Test
    void aFileIsReplacedOnlyOnRequestAndTheDatabaseNever() throws IOException {
        Database.open("", data).close();
        Path copy = Files.writeString(backups.resolve("copy.db"), "yesterday's");

        assertThat(backUp(copy).error(2)).contains("exists", "--force");
        assertThat(copy).hasContent("yesterday's");
        assertThat(backUp(copy, "--force").out()).contains("0 sessions");
        assertThat(rows(copy, "flyway_schema_history")).isNotEmpty();

        Path sameFolder = Files.createSymbolicLink(backups.resolve("link"), data);
        assertThat(backUp(sameFolder.resolve("isobar.db"), "--force").error(2)).contains("the database itself");
        assertThat(backUp(data.resolve("isobar.db-wal"), "--force").error(2)).contains("the database itself");
        assertThat(backUp(backups, "--force").error(2)).contains("is not a file");
        assertThat(backUp(backups.resolve("absent/copy.db")).error(2)).contains("absent does not exist");
        Files.writeString(backups.resolve("copy.db-wal"), "another node's");
        assertThat(backUp(copy, "--force").error(2)).contains("copy.db-wal exists");
    }

    @Test
    void aDamagedDatabaseLeavesTheLastBackupAsItWas() throws IOException {
        Path source = releasedDatabase();
        byte[] bytes = Files.readAllBytes(source);
        Arrays.fill(bytes, bytes.length / 2, bytes.length, (byte) 0x55);
        Files.write(source, bytes);
        Path copy = Files.writeString(backups.resolve("copy.db"), "yesterday's");

        assertThat(backUp(copy, "--force").error(1)).contains("No backup was made", "malformed");
        assertThat(copy).hasContent("yesterday's");
        assertThat(backups.toFile().list()).containsExactly("copy.db");
    }

    @Test
    void withoutASqliteDatabaseNothingIsMade() throws IOException {
        Path copy = backups.resolve("copy.db");
        assertThat(backUp(copy).error(2)).contains("There is no database", "--data");

        Path settings = Files.writeString(
                data.resolve("my.conf"), "isobar.store.url = \"jdbc:postgresql://127.0.0.1:1/a?password=hunter2\"");
        assertThat(backUp(copy, "--config", settings).error(2))
                .contains("pg_dump")
                .doesNotContain("hunter2");

        Files.writeString(settings, "isobar.store.url = \"jdbc:sqlite:" + data.resolve("absent.db") + "\"");
        assertThat(backUp(copy, "--config", settings).error(2)).contains("Cannot back up", "absent.db");
        assertThat(data.toFile().list()).containsExactly("my.conf");

        Files.createFile(data.resolve("isobar.db"));
        assertThat(backUp(copy).error(2)).contains("none of Isobar's tables");
        assertThat(backups).isEmptyDirectory();
    }
}
