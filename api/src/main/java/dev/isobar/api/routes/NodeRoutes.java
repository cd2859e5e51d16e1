package dev.isobar.api.routes;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.actors.Json;
import dev.isobar.actors.cluster.Members;
import dev.isobar.actors.node.Node;
import dev.isobar.actors.store.StoreUnavailableException;
import dev.isobar.api.auth.Role;
import dev.isobar.api.http.Endpoint;
import dev.isobar.api.http.Problem;
import dev.isobar.api.http.Replies;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.pekko.http.javadsl.model.HttpMethods;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.jspecify.annotations.Nullable;

/** Health checks, and the cluster as this node sees it. */
public final class NodeRoutes {
    private final Node node;

    public NodeRoutes(Node node) {
        this.node = node;
    }

    public List<Endpoint> endpoints() {
        return List.of(
                Endpoint.open("/healthz", call -> Replies.ok(Json.object().put("status", "ok"))),
                Endpoint.open("/readyz", call -> ready()),
                Endpoint.get("/cluster", Role.VIEWER, call -> cluster()));
    }

    /**
     * Has a route that changes something answer 503 while this node is without the lease. Tripping the kill switch is
     * the exception: it reaches the sessions through the store, wherever they run, and must work from anywhere.
     */
    public Endpoint subjectToLease(Endpoint endpoint) {
        boolean tripsKillSwitch =
                endpoint.method().equals(HttpMethods.POST) && endpoint.path().equals(Endpoint.API + "/kill-switch");
        if (!endpoint.audited() || tripsKillSwitch) {
            return endpoint;
        }
        return new Endpoint(endpoint.method(), endpoint.path(), endpoint.role(), true, call -> {
            requireLease();
            return endpoint.handler().apply(call);
        });
    }

    private void requireLease() {
        String refusal = node.lease().refusal();
        if (refusal != null) {
            throw Problem.unavailable(
                    node.isWarmingUp() ? "This node is warming up, and will then join the cluster" : refusal);
        }
    }

    private HttpResponse ready() {
        requireLease();
        if (node.members().isShuttingDown()) {
            throw Problem.unavailable("The node is handing its sessions over, and will then stop");
        }
        if (!node.members().isUp()) {
            throw Problem.unavailable("The node is not a member of the cluster");
        }
        if (node.store().commitFailure() != null || !node.store().database().isReachable()) {
            throw Problem.unavailable("The store is unavailable");
        }
        return Replies.ok(Json.object().put("status", "ready"));
    }

    private HttpResponse cluster() {
        ObjectNode json =
                Json.object().put("self", Members.nameOf(node.members().selfOwner()));
        Map<String, Long> unclaimed = sessionsByOwner();
        ArrayNode members = json.putArray("members");
        for (Members.Peer peer : node.members().peers()) {
            members.addObject()
                    .put("node", peer.name())
                    .put("status", peer.status())
                    .put("reachable", peer.reachable())
                    .put(
                            "sessions",
                            unclaimed == null ? null : Objects.requireNonNullElse(unclaimed.remove(peer.owner()), 0L));
        }
        return Replies.ok(json.put("store", unclaimed == null ? "unavailable" : "ok")
                .put(
                        "orphanedSessions",
                        unclaimed == null ? null : unclaimed.values().stream().reduce(0L, Long::sum)));
    }

    /** Null while the store is down, when the list of members is wanted more than ever. */
    private @Nullable Map<String, Long> sessionsByOwner() {
        try {
            return new HashMap<>(node.store().sessions().countByOwner());
        } catch (StoreUnavailableException e) {
            return null;
        }
    }
}
