package dev.isobar.actors.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isobar.actors.cluster.Members.Peer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CrashWatchTest {
    private static final Peer SELF = new Peer("127.0.0.1:1", "self", "up", true, true);
    private static final Peer OTHER = new Peer("127.0.0.1:2", "other", "up", true, false);
    private static final Map<String, Long> SILENT = Map.of("self", 9_000L, "other", 9_000L, "suspect", 7_000L);

    private ServerSocket port;
    private Peer suspect;

    @BeforeEach
    void listen() throws IOException {
        port = new ServerSocket(0, 5, InetAddress.getLoopbackAddress());
        suspect = new Peer("127.0.0.1:" + port.getLocalPort(), "suspect", "up", false, false);
    }

    @AfterEach
    void close() throws IOException {
        port.close();
    }

    private static List<Peer> crashed(Map<String, Long> renewals, Peer... peers) {
        return CrashWatch.crashed(List.of(peers), () -> renewals, CrashWatch::refusesConnections);
    }

    @Test
    void aSilentNodeHasCrashedOnlyOnceItsPortIsClosed() throws IOException {
        assertThat(crashed(SILENT, SELF, OTHER, suspect)).isEmpty();

        port.close();
        assertThat(crashed(SILENT, SELF, OTHER, suspect)).containsExactly(suspect);
    }

    @Test
    void oneBehindAFirewallThatRejectsStillRenewsTheLease() throws IOException {
        port.close();

        assertThat(crashed(Map.of("self", 9_000L, "suspect", 8_000L), SELF, OTHER, suspect))
                .isEmpty();
    }

    @Test
    void withoutBothRenewalsNothingIsKnown() throws IOException {
        port.close();

        assertThat(crashed(Map.of("self", 9_000L), SELF, OTHER, suspect)).isEmpty();
        assertThat(crashed(Map.of("suspect", 7_000L), SELF, OTHER, suspect)).isEmpty();
    }

    @Test
    void onlyAMajorityDecides() throws IOException {
        port.close();
        Peer cutOff = new Peer(OTHER.name(), OTHER.owner(), "up", false, false);

        assertThat(crashed(SILENT, SELF, suspect)).isEmpty();
        assertThat(crashed(SILENT, SELF, cutOff, suspect)).isEmpty();
    }
}
