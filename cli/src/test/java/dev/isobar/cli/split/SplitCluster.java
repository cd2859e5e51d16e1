package dev.isobar.cli.split;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.isobar.actors.Folders;
import dev.isobar.api.harness.ApiClient;
import dev.isobar.api.harness.TestVenues;
import dev.isobar.api.polymarket.AgainstClob;
import dev.isobar.cli.harness.LocalCluster;
import dev.isobar.cli.harness.NodeProcess;
import dev.isobar.cli.split.PrivateNetwork.Host;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Three nodes that may trade live, and PostgreSQL, each on a host of its own. Every node can always reach the simulator. */
final class SplitCluster implements AutoCloseable {
    static final int CLUSTER_PORT = 7355;

    final TestVenues venues = new TestVenues();
    private final Path folder = Folders.temporary("isobar-split");
    final PrivateNetwork network = new PrivateNetwork(folder);
    final List<NodeProcess> nodes = new ArrayList<>();
    private final List<Host> hosts = Stream.generate(network::addHost).limit(3).toList();
    final Host database = network.addHost();

    SplitCluster() throws IOException {
        startPostgres();
        String seeds =
                hosts.stream().map(host -> host.address() + ":" + CLUSTER_PORT).collect(Collectors.joining(","));
        for (Host host : hosts) {
            NodeProcess node = new NodeProcess(
                    folder.resolve(host.address()),
                    venues.simulator(),
                    Stream.concat(NodeProcess.SMALL_JVM.stream(), Stream.of("-Disobar.cluster.warm-up=4s"))
                            .toList(),
                    Map.of(
                            "ISOBAR_DB_URL",
                            "jdbc:postgresql://" + database.address() + "/postgres?user=postgres",
                            "ISOBAR_CLUSTER_HOST",
                            host.address(),
                            "ISOBAR_CLUSTER_PORT",
                            Integer.toString(CLUSTER_PORT),
                            "ISOBAR_SEED_NODES",
                            seeds,
                            "ISOBAR_LIVE",
                            "true",
                            "ISOBAR_POLYMARKET_PRIVATE_KEY",
                            AgainstClob.KEY));
            node.runBehind(host.entering());
            network.relayInto(host, venues.simulator().port());
            network.relayOutOf(host, node.api().address().getPort());
            nodes.add(node);
        }
    }

    /** The library can run PostgreSQL only in this JVM's namespace, so it just makes the data folder and names the binary. */
    private void startPostgres() throws IOException {
        Path data = folder.resolve("postgres");
        EmbeddedPostgres.builder()
                .setDataDirectory(data)
                .setCleanDataDirectory(false)
                .setPGStartupWait(ApiClient.PATIENCE)
                .start()
                .close();
        String binary = Files.readString(data.resolve("postmaster.opts")).split(" \"", 2)[0];
        Files.writeString(data.resolve("pg_hba.conf"), "host all all samenet trust\n", StandardOpenOption.APPEND);
        // It refuses to run as root, which it no longer is in a user namespace of its own.
        Stream<String> postgres = Stream.of(
                "unshare", "--user", binary, "-D", data.toString(), "-h", database.address(), "-k", folder.toString());
        network.start(Stream.concat(database.entering().stream(), postgres).toList());
        await().atMost(ApiClient.PATIENCE)
                .ignoreExceptions()
                .until(() -> Files.readString(data.resolve("postmaster.pid")).contains("ready"));
    }

    Host hostOf(NodeProcess node) {
        return hosts.get(nodes.indexOf(node));
    }

    NodeProcess named(String name) {
        return nodes.stream()
                .filter(node -> node.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    NodeProcess oldest() {
        return named(
                LocalCluster.members(nodes.getFirst()).getFirst().get("node").asText());
    }

    List<NodeProcess> otherThan(NodeProcess excluded) {
        return nodes.stream().filter(node -> !node.equals(excluded)).toList();
    }

    /** Restarts the nodes that exit, as an operator's service manager would, until each sees the same three members. */
    void makeWhole() {
        await().atMost(ApiClient.PATIENCE.multipliedBy(2))
                .pollInterval(Duration.ofMillis(500))
                .ignoreException(UncheckedIOException.class)
                .untilAsserted(() -> {
                    nodes.stream().filter(node -> !node.isAlive()).forEach(NodeProcess::start);
                    for (NodeProcess node : nodes) {
                        node.api().get("/readyz").expect(200);
                        assertThat(LocalCluster.members(node))
                                .hasSameSizeAs(nodes)
                                .allMatch(
                                        member -> member.get("status").asText().equals("up")
                                                && member.get("reachable").asBoolean());
                    }
                });
    }

    @Override
    public void close() {
        nodes.forEach(NodeProcess::close);
        network.close();
        venues.close();
        Folders.delete(folder);
    }
}
