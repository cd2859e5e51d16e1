package dev.isobar.actors.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isobar.actors.cluster.WakeOrder.Due;
import dev.isobar.actors.store.Database;
import dev.isobar.actors.store.SessionStore;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A failover: the node "dead" had two live sessions and two paper ones, and "alive" has one of each. */
class WakeOrderTest {
    private static final Set<String> MEMBERS = Set.of("alive");

    private Database database;
    private SessionStore sessions;
    private WakeOrder order;

    @BeforeEach
    void store(@TempDir Path folder) {
        database = Database.openScratch(folder);
        sessions = new SessionStore(database);
        order = new WakeOrder(sessions, 0);
        List.of("a", "b", "kept").forEach(id -> create(id, "PAPER"));
        List.of("y", "z", "kept-live").forEach(id -> create(id, "LIVE"));
        sessions.claim(List.of("a", "b", "y", "z"), "dead");
        sessions.claim(List.of("kept", "kept-live"), "alive");
    }

    @AfterEach
    void close() {
        database.close();
    }

    private void create(String id, String mode) {
        sessions.create(new SessionStore.NewSession(
                id, "ann", "", 1, "{\"mode\":\"" + mode + "\"}", BigDecimal.TEN, "{}", 0, ""));
    }

    @Test
    void paperSessionsAreWokenOnlyOnceEveryLiveOneHasBeenClaimed() {
        assertThat(order.next(MEMBERS, 0)).isEqualTo(new Due(List.of("y", "z"), List.of()));

        sessions.claim(List.of("y"), "alive");
        assertThat(order.next(MEMBERS, 1)).isEqualTo(new Due(List.of("z"), List.of()));

        sessions.claim(List.of("z"), "alive");
        assertThat(order.next(MEMBERS, 2)).isEqualTo(new Due(List.of(), List.of("a", "b")));
    }

    @Test
    void aLiveSessionThatNobodyClaimsHoldsThemUpOnlyForAWhile() {
        assertThat(order.next(MEMBERS, 0).others()).isEmpty();

        assertThat(order.next(MEMBERS, WakeOrder.PATIENCE.toNanos()))
                .isEqualTo(new Due(List.of("y", "z"), List.of("a", "b")));
    }

    @Test
    void aFullSweepWaitsLikewiseAndThenWakesAll() {
        long dueNanos = WakeOrder.FULL_SWEEP_INTERVAL.toNanos();
        assertThat(order.next(MEMBERS, dueNanos).others()).isEmpty();

        sessions.claim(List.of("y", "z"), "alive");
        assertThat(order.next(MEMBERS, dueNanos + 1).others())
                .containsExactlyInAnyOrder("a", "b", "y", "z", "kept", "kept-live");
        assertThat(order.next(MEMBERS, dueNanos + 2).others()).containsExactly("a", "b");
    }
}
