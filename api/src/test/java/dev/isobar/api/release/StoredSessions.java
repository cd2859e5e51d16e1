package dev.isobar.api.release;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.actors.Json;
import dev.isobar.api.harness.ApiClient;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import java.util.zip.GZIPOutputStream;

/** The parts of a release's fixtures that are taken from a running node. */
public final class StoredSessions {
    private StoredSessions() {}

    /** A snapshot of the running node's store, which is what a kill would leave. */
    public static void writeDatabase(Path dataDir, Path folder) throws SQLException, IOException {
        Path snapshot = dataDir.resolve("snapshot.db");
        try (Connection store = DriverManager.getConnection("jdbc:sqlite:" + dataDir.resolve("isobar.db"));
                PreparedStatement copy = store.prepareStatement("VACUUM INTO ?")) {
            copy.setString(1, snapshot.toString());
            copy.execute();
        }
        try (OutputStream packed = new GZIPOutputStream(Files.newOutputStream(folder.resolve("isobar.db.gz")))) {
            Files.copy(snapshot, packed);
        }
        Files.delete(snapshot);
    }

    /** What the API says of each session and its history, by id. */
    public static ObjectNode asTold(ApiClient api) {
        ObjectNode said = Json.object();
        for (JsonNode session : api.all("sessions")) {
            String id = session.get("id").asText();
            ObjectNode entry = said.putObject(id).set("session", session);
            for (String history : List.of("orders", "fills", "ledger")) {
                entry.putArray(history).addAll(api.all("sessions/" + id + "/" + history));
            }
        }
        return said;
    }
}
