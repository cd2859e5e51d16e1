package dev.isobar.cli.split;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.isobar.api.harness.ApiClient;
import dev.isobar.cli.harness.LocalCluster;
import dev.isobar.cli.harness.NodeProcess;
import dev.isobar.cli.split.PrivateNetwork.Cut;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Cuts real links under live sessions. No node ever loses the venues, so a side that should have stopped could still order. Each
 * case ends with the links healed: one cluster remains, and the venues hold just the orders and fills that the sessions know of.
 */
@Tag("namespaces")
@Timeout(value = 6, unit = TimeUnit.MINUTES)
class NetworkSplitTest {
    private static SplitCluster cluster;
    private static LiveMetronomes sessions;

    @BeforeAll
    static void start() throws IOException {
        cluster = new SplitCluster();
        cluster.makeWhole();
        sessions = new LiveMetronomes(cluster.venues, cluster.nodes.getFirst().api());
        sessions.awaitAllTrading(cluster.nodes.getFirst().api());
    }

    @AfterAll
    static void stop() {
        cluster.close();
    }

    @AfterEach
    void healAndAudit() {
        cluster.network.heal();
        cluster.makeWhole();
        ApiClient api = cluster.nodes.getFirst().api();
        sessions.awaitAllTrading(api);
        sessions.audit(api);
        sessions.awaitAllTrading(api);
    }

    private static NodeProcess ownerOf(String id) {
        return cluster.named(cluster.nodes
                .getFirst()
                .api()
                .awaitSession(id, session -> session.hasNonNull("node"))
                .get("node")
                .asText());
    }

    private static void isolate(NodeProcess node, Cut how) {
        cluster.otherThan(node).forEach(other -> cluster.network.cut(cluster.hostOf(node), cluster.hostOf(other), how));
    }

    private static void expectTheOthersToTakeOverFrom(NodeProcess minority) {
        NodeProcess witness = cluster.otherThan(minority).getFirst();
        assertThat(minority.awaitExit()).isEqualTo(1);
        sessions.awaitAllTrading(witness.api());
        assertThat(LocalCluster.members(witness))
                .extracting(member -> member.get("node").asText())
                .containsExactlyInAnyOrderElementsOf(cluster.otherThan(minority).stream()
                        .map(NodeProcess::name)
                        .toList());
    }

    @Test
    void theFirstSeedIsCutOffButKeepsTheDatabaseAndBeginsNoSecondClusterWhenRestarted() {
        NodeProcess seed = cluster.nodes.getFirst();

        isolate(seed, Cut.DROP);

        expectTheOthersToTakeOverFrom(seed);
        seed.start();
        await().atMost(ApiClient.PATIENCE)
                .ignoreException(UncheckedIOException.class)
                .untilAsserted(() -> assertThat(seed.api().get("/readyz").detail(503))
                        .startsWith("Another cluster holds the lease"));
        sessions.awaitAllTrading(cluster.nodes.getLast().api());
    }

    @Test
    void theOldestNodeLosesEveryLinkAndEachSideLooksDeadToTheOther() {
        NodeProcess oldest = cluster.oldest();

        isolate(oldest, Cut.RESET);
        cluster.network.cut(cluster.hostOf(oldest), cluster.database, Cut.RESET);

        expectTheOthersToTakeOverFrom(oldest);
    }

    @Test
    void oneNodeCannotReachAnotherThatCanStillReachIt() {
        NodeProcess from = ownerOf("pm0");
        NodeProcess to = cluster.otherThan(from).getFirst();
        NodeProcess third = cluster.otherThan(from).getLast();

        cluster.network.cutOneWay(cluster.hostOf(from), cluster.hostOf(to), SplitCluster.CLUSTER_PORT);

        await().atMost(ApiClient.PATIENCE).until(() -> !from.isAlive() || !to.isAlive());
        sessions.awaitAllTrading(third.api());
    }

    @Test
    void theDatabaseIsCutOffAndNothingIsOrderedUntilItIsBack() {
        List<Long> pids = cluster.nodes.stream().map(NodeProcess::pid).toList();

        cluster.nodes.forEach(node -> cluster.network.cut(cluster.hostOf(node), cluster.database, Cut.DROP));

        cluster.nodes.forEach(NetworkSplitTest::awaitUnready);
        int orders = sessions.ordersAtVenues();
        await("past the lease")
                .during(Duration.ofSeconds(12))
                .atMost(Duration.ofSeconds(20))
                .until(() -> sessions.ordersAtVenues() == orders);
        cluster.network.heal();
        cluster.makeWhole();
        assertThat(cluster.nodes).extracting(NodeProcess::pid).isEqualTo(pids);
    }

    @Test
    void oneNodeAloneLosesTheDatabaseAndItsSessionsTradeOnElsewhere() {
        NodeProcess owner = ownerOf("fx0");

        cluster.network.cut(cluster.hostOf(owner), cluster.database, Cut.DROP);

        awaitUnready(owner);
        sessions.awaitAllTrading(cluster.otherThan(owner).getFirst().api());
    }

    private static void awaitUnready(NodeProcess node) {
        await().atMost(ApiClient.PATIENCE).until(() -> node.api().get("/readyz").status() == 503);
    }
}
