package dev.isobar.api.routes;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.actors.Json;
import dev.isobar.actors.monitor.Alert;
import dev.isobar.actors.node.Node;
import dev.isobar.actors.store.Entry;
import dev.isobar.actors.store.OperationsStore;
import dev.isobar.actors.store.SessionStore;
import dev.isobar.api.auth.Role;
import dev.isobar.api.http.Call;
import dev.isobar.api.http.Endpoint;
import dev.isobar.api.http.Replies;
import dev.isobar.core.Text;
import dev.isobar.core.session.SessionStatus;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import org.apache.pekko.http.javadsl.model.HttpResponse;

/** Halts every session in the cluster, until it is cleared. */
public final class KillSwitchRoutes {
    private static final Duration CONFIRM_WITHIN = Duration.ofSeconds(10);
    private static final Duration CONFIRM_POLL = Duration.ofMillis(50);
    private static final int MAX_REASON = 500;

    private final Node node;
    private final OperationsStore store;

    public KillSwitchRoutes(Node node) {
        this.node = node;
        this.store = node.store().operations();
    }

    public List<Endpoint> endpoints() {
        return List.of(
                Endpoint.get("/kill-switch", Role.VIEWER, call -> Replies.ok(describe(store))),
                Endpoint.post("/kill-switch", Role.ADMIN, this::trip),
                Endpoint.delete("/kill-switch", Role.ADMIN, this::clear));
    }

    static ObjectNode describe(OperationsStore store) {
        Optional<OperationsStore.Halt> halt = store.killSwitch();
        return Json.object()
                .put("on", halt.isPresent())
                .put("user", halt.map(OperationsStore.Halt::user).orElse(null))
                .put("reason", halt.map(OperationsStore.Halt::reason).orElse(null))
                .put("since", halt.map(OperationsStore.Halt::sinceMs).orElse(null));
    }

    /** A long reason must not keep the switch from tripping, so it is cut rather than refused. */
    private HttpResponse trip(Call call) {
        String reason = Objects.requireNonNullElse(call.body("reason").text("reason"), "");
        OperationsStore.Halt halt = new OperationsStore.Halt(
                call.caller().user(), Text.cut(reason, MAX_REASON), node.clock().millis());
        change(halt.user() + " tripped the kill switch. " + reason, alerts -> store.tripKillSwitch(halt, alerts));
        node.killSwitch().refresh();
        long deadlineNanos = System.nanoTime() + CONFIRM_WITHIN.toNanos();
        while (stillRunning() > 0 && System.nanoTime() < deadlineNanos) {
            LockSupport.parkNanos(CONFIRM_POLL.toNanos());
        }
        return Replies.ok(describe(store).put("unconfirmedSessions", stillRunning()));
    }

    /** Sessions whose last commit does not show them halted. One on a dead node halts as soon as it is taken over. */
    private long stillRunning() {
        Set<String> unhalted = Set.of(Json.word(SessionStatus.RUNNING), Json.word(SessionStatus.RECOVERING));
        return node.store().sessions().totals("", "").stream()
                .filter(total -> unhalted.contains(total.status()))
                .mapToLong(SessionStore.Total::sessions)
                .sum();
    }

    private HttpResponse clear(Call call) {
        change(call.caller().user() + " cleared the kill switch.", store::clearKillSwitch);
        node.killSwitch().refresh();
        return Replies.ok(describe(store));
    }

    /** {@code write} stores the alert's rows with the change, and returns whether there was one. */
    private void change(String text, Predicate<List<Entry.AlertRow>> write) {
        Alert alert = new Alert(Alert.Kind.KILL_SWITCH, "cluster", text, "{}");
        if (write.test(node.monitor().rows(alert))) {
            node.monitor().committed(alert);
        }
    }
}
