package dev.isobar.cli.harness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.actors.Folders;
import dev.isobar.actors.cluster.Members;
import dev.isobar.api.harness.ApiClient;
import dev.isobar.api.harness.TestVenues;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jdbi.v3.core.Jdbi;

/** Three nodes in JVMs of their own, on a real PostgreSQL. */
public final class LocalCluster implements AutoCloseable {
    private static final int SIZE = 3;

    public final TestVenues venues = new TestVenues();
    public final List<NodeProcess> nodes;

    private final Path folder = Folders.temporary("isobar-cluster");
    private final int postgresPort = NodeProcess.freePort();
    private EmbeddedPostgres postgres;

    public LocalCluster(List<String> jvmOptions) {
        startPostgres();
        List<String> ports = IntStream.range(0, SIZE)
                .mapToObj(n -> Integer.toString(NodeProcess.freePort()))
                .toList();
        String seeds = ports.stream().map(port -> "127.0.0.1:" + port).collect(Collectors.joining(","));
        nodes = ports.stream()
                .map(port -> new NodeProcess(
                        folder.resolve("node-" + port),
                        venues.simulator(),
                        jvmOptions,
                        Map.of(
                                "ISOBAR_DB_URL",
                                postgres.getJdbcUrl("postgres", "postgres"),
                                "ISOBAR_CLUSTER_PORT",
                                port,
                                "ISOBAR_SEED_NODES",
                                seeds)))
                .toList();
    }

    /** A node on the same database that knows of no other. The caller starts and closes it. */
    public NodeProcess outsider(List<String> jvmOptions) {
        String port = Integer.toString(NodeProcess.freePort());
        return new NodeProcess(
                folder.resolve("outsider-" + port),
                venues.simulator(),
                jvmOptions,
                Map.of("ISOBAR_DB_URL", postgres.getJdbcUrl("postgres", "postgres"), "ISOBAR_CLUSTER_PORT", port));
    }

    /** The nodes that hold the lease, as the API names them. */
    public List<String> leaseHolders() {
        return Jdbi.create(postgres.getPostgresDatabase())
                .withHandle(handle -> handle.createQuery("SELECT owner FROM lease_holders")
                        .mapTo(String.class)
                        .map(Members::nameOf)
                        .list());
    }

    /** Starts whichever nodes are not running, and waits until all are members. */
    public void makeWhole() {
        nodes.stream().filter(node -> !node.isAlive()).forEach(NodeProcess::start);
        nodes.forEach(NodeProcess::awaitReady);
        await().atMost(ApiClient.PATIENCE)
                .untilAsserted(() -> assertThat(members(nodes.getFirst()))
                        .hasSize(SIZE)
                        .allMatch(member -> member.get("status").asText().equals("up")
                                && member.get("reachable").asBoolean()));
    }

    /** Oldest first. */
    public static List<JsonNode> members(NodeProcess asked) {
        return asked.api()
                .get("cluster")
                .expect(200)
                .get("members")
                .valueStream()
                .toList();
    }

    public NodeProcess oldest() {
        return named(members(nodes.getFirst()).getFirst().get("node").asText());
    }

    public NodeProcess named(String name) {
        return nodes.stream()
                .filter(node -> node.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    public NodeProcess otherThan(NodeProcess excluded) {
        return nodes.stream().filter(node -> !node.equals(excluded)).findFirst().orElseThrow();
    }

    public void startPostgres() {
        try {
            postgres = EmbeddedPostgres.builder()
                    .setPort(postgresPort)
                    .setDataDirectory(postgresFolder())
                    .setCleanDataDirectory(false)
                    .setServerConfig("synchronous_commit", "on")
                    .setPGStartupWait(ApiClient.PATIENCE)
                    .start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Path postgresFolder() {
        return folder.resolve("postgres");
    }

    public void stopPostgres() {
        try {
            postgres.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        nodes.forEach(NodeProcess::close);
        stopPostgres();
        venues.close();
        Folders.delete(folder);
    }
}
