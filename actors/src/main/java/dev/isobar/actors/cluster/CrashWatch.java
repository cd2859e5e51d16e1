package dev.isobar.actors.cluster;

import dev.isobar.actors.Recurring;
import dev.isobar.actors.store.LeaseStore;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.pekko.actor.Address;
import org.apache.pekko.actor.typed.ActorSystem;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Downs a member whose process is gone. The split brain resolver would do the same, but it first waits in case the
 * member is only slow or cut off. A slow one still accepts connections, and one that is cut off still renews the lease.
 */
public final class CrashWatch {
    private static final Logger LOG = LoggerFactory.getLogger(CrashWatch.class);
    private static final Duration INTERVAL = Duration.ofMillis(250);
    private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(1);

    /** Two renewals. It is measured against this node's own, so an outage of the database makes nobody look dead. */
    private static final long SILENCE_MS = 2 * Lease.RENEW_INTERVAL.toMillis();

    private CrashWatch() {}

    /** It runs for as long as the actor system does. Without the store it does nothing, and the resolver decides. */
    public static void start(ActorSystem<?> system, Members members, LeaseStore lease, Executor blocking) {
        new Recurring(system, blocking, _ -> {}).repeat(INTERVAL, INTERVAL, () -> {
            for (Members.Peer peer : crashed(members.peers(), lease::renewals, CrashWatch::refusesConnections)) {
                LOG.warn(
                        "Downing {}, which has crashed: it is unreachable, its port is closed, and it no longer renews"
                                + " the lease",
                        peer.name());
                members.down(peer);
            }
        });
    }

    /** {@code renewals} are the times at which the holders last renewed the lease, by owner. */
    static List<Members.Peer> crashed(
            List<Members.Peer> peers, Supplier<Map<String, Long>> renewals, Predicate<Address> refuses) {
        List<Members.Peer> inTouch =
                peers.stream().filter(peer -> peer.reachable() && peer.isUp()).toList();
        List<Members.Peer> suspects = peers.stream()
                .filter(peer -> !peer.reachable() && !peer.isDown())
                .toList();
        Members.Peer self =
                inTouch.stream().filter(Members.Peer::self).findAny().orElse(null);
        if (self == null || suspects.isEmpty() || 2 * inTouch.size() <= peers.size()) {
            return List.of();
        }
        Map<String, Long> renewedAtMs = renewals.get();
        long ownMs = renewedAtMs.getOrDefault(self.owner(), 0L);
        return suspects.stream()
                .filter(peer -> ownMs - renewedAtMs.getOrDefault(peer.owner(), ownMs) >= SILENCE_MS)
                .filter(peer -> refuses.test(ClusterSettings.address(peer.name())))
                .toList();
    }

    /** Only the machine's own refusal counts. One that is silent, or has no route, may be on the other side of a split. */
    static boolean refusesConnections(Address address) {
        try (Socket socket = new Socket()) {
            socket.connect(
                    new InetSocketAddress(
                            address.getHost().orElseThrow(), address.getPort().orElseThrow()),
                    (int) CONNECT_TIMEOUT.toMillis());
            return false;
        } catch (IOException e) {
            return e instanceof ConnectException;
        }
    }
}
