package dev.isobar.actors.cluster;

import com.typesafe.config.Config;
import dev.isobar.actors.store.Database;
import dev.isobar.core.BadInputException;
import java.io.File;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.pekko.actor.Address;
import org.apache.pekko.actor.CoordinatedShutdown;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.cluster.typed.Cluster;
import org.apache.pekko.cluster.typed.Join;
import org.apache.pekko.cluster.typed.JoinSeedNodes;
import org.apache.pekko.management.cluster.bootstrap.ClusterBootstrap;
import org.apache.pekko.management.javadsl.PekkoManagement;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** How this node finds the others: by seed nodes, by discovery, or not at all. */
public record ClusterSettings(List<Address> seeds, boolean discovery) {
    public static final String SYSTEM_NAME = "isobar";

    private static final Logger LOG = LoggerFactory.getLogger(ClusterSettings.class);
    private static final Pattern SEED = Pattern.compile("([^\\s:/]+|\\[[0-9a-fA-F:]+]):(\\d{1,5})");

    public static ClusterSettings from(Config root) {
        Config config = root.getConfig("isobar.cluster");
        List<Address> seeds = Arrays.stream(config.getString("seed-nodes").split(",", -1))
                .map(String::strip)
                .filter(seed -> !seed.isEmpty())
                .map(ClusterSettings::address)
                .toList();
        ClusterSettings settings =
                new ClusterSettings(seeds, !config.getString("discovery").isBlank());
        if (settings.isClustered() && !Database.isShared(root.getString("isobar.store.url"))) {
            throw new BadInputException(
                    "A cluster cannot run on SQLite, because each node would have a store of its own. Set ISOBAR_DB_URL to a jdbc:postgresql: URL, or unset ISOBAR_SEED_NODES");
        }
        String method = config.getString("discovery");
        if (settings.discovery() && !hasDiscovery(root, method)) {
            throw new BadInputException("isobar.cluster.discovery (ISOBAR_CLUSTER_DISCOVERY) must be empty, or a method"
                    + " under pekko.discovery, such as kubernetes-api");
        }
        if (config.getString("transport").equalsIgnoreCase("tls-tcp")) {
            requireKeyStores(root.getConfig("pekko.remote.artery.ssl"));
        }
        return settings;
    }

    private static boolean hasDiscovery(Config root, String method) {
        return method.matches("[\\w-]+(\\.[\\w-]+)*")
                && (root.hasPath("pekko.discovery." + method) || root.hasPath(method));
    }

    /** Pekko would open them only at the first connection, and fail there again and again. */
    private static void requireKeyStores(Config ssl) {
        if (!ssl.getString("ssl-engine-provider").endsWith(".ConfigSSLEngineProvider")) {
            return;
        }
        Config stores = ssl.getConfig("config-ssl-engine");
        for (String key : List.of("key-store", "trust-store")) {
            try {
                KeyStore.getInstance(
                        new File(stores.getString(key)),
                        stores.getString(key + "-password").toCharArray());
            } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
                throw new BadInputException(
                        "With the transport tls-tcp, isobar.cluster.tls." + key
                                + " must be a PKCS12 file that isobar.cluster.tls.password opens",
                        e);
            }
        }
    }

    static Address address(String seed) {
        Matcher parts = SEED.matcher(seed);
        if (!parts.matches() || Integer.parseInt(parts.group(2)) > 65_535) {
            throw new BadInputException("isobar.cluster.seed-nodes (ISOBAR_SEED_NODES) has \"" + seed
                    + "\". Write host:port, with commas between nodes");
        }
        return new Address("pekko", SYSTEM_NAME, parts.group(1), Integer.parseInt(parts.group(2)));
    }

    public boolean isClustered() {
        return discovery || !seeds.isEmpty();
    }

    /**
     * Once the node is {@code ready}, joins a cluster that exists, but begins one only with the lease. Until then the node
     * keeps looking. It watches the lease from the start.
     */
    public void join(ActorSystem<?> system, Lease lease, CompletionStage<?> ready) {
        ready.thenRun(() -> joinOrFound(system, lease)).exceptionally(failure -> {
            LOG.error("This node cannot join the cluster", failure);
            system.terminate();
            return null;
        });
        lease.start();
    }

    private void joinOrFound(ActorSystem<?> system, Lease lease) {
        if (CoordinatedShutdown.get(system).getShutdownReason().isPresent()) {
            return;
        }
        Cluster cluster = Cluster.get(system);
        if (discovery) {
            LeaseJoinDecider.provide(system.classicSystem(), lease);
            join(system);
        } else if (seeds.isEmpty()
                || seeds.getFirst().equals(cluster.selfMember().address())) {
            List<Address> others = seeds.stream()
                    .filter(seed -> !seed.equals(seeds.getFirst()))
                    .toList();
            cluster.manager().tell(new JoinSeedNodes(others));
            lease.setFounder(true);
            // Pekko ignores this if the node has joined the others by then.
            lease.whenAcquired().thenRun(() -> join(system));
        } else {
            join(system);
        }
    }

    /** Joins a cluster, or begins one, whoever has the lease. */
    private void join(ActorSystem<?> system) {
        Cluster cluster = Cluster.get(system);
        if (discovery) {
            PekkoManagement.get(system).start();
            ClusterBootstrap.get(system).start();
        } else {
            cluster.manager()
                    .tell(seeds.isEmpty() ? Join.create(cluster.selfMember().address()) : new JoinSeedNodes(seeds));
        }
    }
}
