package dev.isobar.actors.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.isobar.actors.node.Node;
import dev.isobar.actors.settings.Settings;
import dev.isobar.actors.store.SessionStore.Allowance;
import dev.isobar.core.BadInputException;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Nodes in this JVM. They run no session, so they contact no service. */
class ClusterFormationTest {
    private static final Duration PATIENCE = Duration.ofSeconds(90);
    private static final String PASSWORD = "for-tests";
    private static EmbeddedPostgres postgres;

    private final List<Node> nodes = new ArrayList<>();

    @TempDir
    Path folder;

    @BeforeAll
    static void startPostgres() throws IOException {
        postgres = EmbeddedPostgres.builder().setPGStartupWait(PATIENCE).start();
    }

    @AfterAll
    static void stopPostgres() throws IOException {
        postgres.close();
    }

    @AfterEach
    void stopNodes() {
        nodes.parallelStream().forEach(Node::close);
    }

    private Node start(Map<String, ?> settings) {
        Config config = ConfigFactory.parseMap(settings)
                .withFallback(ConfigFactory.parseMap(
                        Map.of("isobar.store.url", postgres.getJdbcUrl("postgres", "postgres"))));
        nodes.add(Node.start(
                Settings.load(null, config),
                folder.resolve("node" + nodes.size()),
                user -> Allowance.UNLIMITED,
                Clock.systemUTC()));
        return nodes.getLast();
    }

    private static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    private Path selfSigned(String name) throws IOException {
        Path store = folder.resolve(name + ".p12");
        Process keytool = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "keytool")
                                .toString(),
                        "-genkeypair",
                        "-keyalg",
                        "EC",
                        "-dname",
                        "CN=" + name,
                        "-keystore",
                        store.toString(),
                        "-storepass",
                        PASSWORD)
                .start();
        assertThat(keytool.onExit().join().exitValue()).isZero();
        return store;
    }

    private static Map<String, Object> tls(int port, int seedPort, Path identity, Path trusted) {
        return Map.of(
                "isobar.cluster.port",
                port,
                "isobar.cluster.seed-nodes",
                "127.0.0.1:" + seedPort,
                "isobar.cluster.transport",
                "tls-tcp",
                "isobar.cluster.tls.password",
                PASSWORD,
                "isobar.cluster.tls.key-store",
                identity.toString(),
                "isobar.cluster.tls.trust-store",
                trusted.toString());
    }

    @Test
    void withMutualTlsOnlyATrustedNodeGetsIn() throws IOException {
        Path ours = selfSigned("ours");
        int seedPort = freePort();
        Node seed = start(tls(seedPort, seedPort, ours, ours));
        await().atMost(PATIENCE).until(seed.members()::isUp);

        // The stranger trusts the first node, so only that node's demand for a certificate keeps it out. It has a head
        // start.
        Node stranger = start(tls(0, seedPort, selfSigned("theirs"), ours));
        Node friend = start(tls(0, seedPort, ours, ours));
        await().atMost(PATIENCE).until(friend.members()::isUp);

        assertThat(seed.members().peers())
                .extracting(Members.Peer::owner)
                .containsExactly(seed.members().selfOwner(), friend.members().selfOwner());
        assertThat(stranger.members().isUp()).isFalse();
    }

    /** The path that Kubernetes discovery takes, with a fixed list of addresses in place of its API. */
    private List<Node> startTwoByDiscovery() throws IOException {
        List<Integer> ports = List.of(freePort(), freePort());
        return ports.stream()
                .map(port -> start(Map.of(
                        "isobar.cluster.discovery",
                        "config",
                        "pekko.management.http.port",
                        port,
                        "pekko.management.cluster.bootstrap.contact-point-discovery.stable-margin",
                        "1s",
                        "pekko.management.cluster.bootstrap.contact-point.filter-on-fallback-port",
                        false,
                        "pekko.discovery.config.services.isobar.endpoints",
                        ports.stream()
                                .map(other -> Map.of("host", "127.0.0.1", "port", other))
                                .toList())))
                .toList();
    }

    private static void awaitOneCluster(List<Node> members) {
        await().atMost(PATIENCE)
                .until(() -> members.stream()
                        .allMatch(node -> node.members().isUp()
                                && node.lease().isHeld()
                                && node.members().peers().size() == members.size()));
    }

    /** For longer than Pekko would wait before it began a cluster. */
    private static void expectKeptOut(List<Node> strays) {
        await().during(Duration.ofSeconds(7))
                .atMost(PATIENCE)
                .untilAsserted(() -> assertThat(strays).allSatisfy(stray -> {
                    assertThat(stray.members().peers()).isEmpty();
                    assertThat(stray.lease().refusal()).startsWith("Another cluster holds the lease");
                }));
    }

    @Test
    void nodesFindEachOtherByDiscoveryButBeginNoClusterWhileAnotherHasTheLease() throws IOException {
        Node holder = start(Map.of());
        List<Node> discovered = startTwoByDiscovery();
        expectKeptOut(discovered);

        holder.close();
        awaitOneCluster(discovered);
    }

    private Node startAt(int port, int... seedPorts) {
        return start(Map.of(
                "isobar.cluster.port",
                port,
                "isobar.cluster.seed-nodes",
                IntStream.of(seedPorts).mapToObj(seed -> "127.0.0.1:" + seed).collect(Collectors.joining(","))));
    }

    @Test
    void aFirstSeedThatReachesNoOtherNodeWaitsAndJoinsOnceItDoes() throws IOException {
        int holderPort = freePort();
        int strayPort = freePort();
        int absentPort = freePort();
        Node holder = startAt(holderPort, holderPort);
        Node stray = startAt(strayPort, strayPort, absentPort);
        expectKeptOut(List.of(stray));
        assertThat(stray.store().claim("any").toCompletableFuture())
                .failsWithin(PATIENCE)
                .withThrowableThat()
                .withMessageContaining("does not hold the database's lease");

        awaitOneCluster(List.of(holder, stray, startAt(absentPort, holderPort)));
    }

    @Test
    void aCleanStopFreesTheLeaseAtOnce() {
        start(Map.of()).close();

        assertThat(start(Map.of()).lease().isHeld()).isTrue();
    }

    @Test
    void twoNodesCannotShareASqliteFile() {
        start(Map.of("isobar.store.url", ""));

        assertThatThrownBy(
                        () -> start(Map.of("isobar.store.url", "jdbc:sqlite:" + folder.resolve("node0/./isobar.db"))))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("isobar.db is in use by another Isobar process");
    }
}
