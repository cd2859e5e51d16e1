package dev.isobar.actors.session;

import dev.isobar.actors.Json;
import dev.isobar.actors.monitor.Alert;
import dev.isobar.actors.monitor.Monitor;
import dev.isobar.actors.store.Commit;
import dev.isobar.actors.store.Entry;
import dev.isobar.core.session.Lifecycle;
import dev.isobar.core.session.SessionEngine;
import dev.isobar.core.session.SessionEvent;
import dev.isobar.core.session.SessionStatus;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Measures a session's steps, and raises alerts about what it did once that is durable. */
final class SessionWatch {
    private final HostedSession session;
    private final Monitor monitor;
    private final List<Alert> uncommitted = new ArrayList<>(0);
    private final List<Alert> committing = new ArrayList<>(0);

    private boolean hasCommitted;

    SessionWatch(HostedSession session, Monitor monitor) {
        this.session = session;
        this.monitor = monitor;
    }

    List<SessionEvent> step(Supplier<List<SessionEvent>> step) {
        SessionEngine engine = session.engine();
        long ticksBefore = engine.ticks();
        Lifecycle before = engine.lifecycle();
        long startNanos = System.nanoTime();
        List<SessionEvent> events = step.get();
        monitor.metrics()
                .stepped(
                        System.nanoTime() - startNanos,
                        engine.ticks() - ticksBefore,
                        engine.lifecycle().restarts() - before.restarts());
        for (SessionEvent event : events) {
            if (event instanceof SessionEvent.LossLimitReached(String reason)) {
                uncommitted.add(alert(Alert.Kind.LIMIT, "paused: " + reason));
            } else if (event instanceof SessionEvent.DiscrepancyFound(String reason)) {
                uncommitted.add(alert(Alert.Kind.DISCREPANCY, "disagrees with its venue: " + reason));
            }
        }
        if (before.endsAs() == null
                && engine.lifecycle().endsAs() == SessionStatus.FAILED
                && engine.lifecycle().started()) {
            uncommitted.add(
                    alert(Alert.Kind.FAILURE, "failed: " + engine.lifecycle().error()));
        }
        return events;
    }

    /** A commit is being taken. What happens from here on belongs to the next. */
    void committing() {
        committing.addAll(uncommitted);
        uncommitted.clear();
    }

    void committed(Commit commit) {
        if (!hasCommitted) {
            hasCommitted = true;
            monitor.metrics().tookOver();
        }
        for (Entry entry : commit.entries()) {
            if (entry instanceof Entry.OrderRow order) {
                monitor.metrics().order(order.status());
            } else if (entry instanceof Entry.FillRow fill) {
                monitor.metrics().filled();
                String text = "%s %s of %s at %s"
                        .formatted(
                                fill.side().equals("buy") ? "bought" : "sold",
                                fill.qty().toPlainString(),
                                fill.marketId(),
                                fill.px().toPlainString());
                monitor.alerts().accept(alert(Alert.Kind.FILL, text).with(fill.body()));
            }
        }
        committing.forEach(monitor.alerts());
        committing.clear();
    }

    void refused(String reason) {
        monitor.alerts().accept(alert(Alert.Kind.FAILURE, "goes back to its last commit: " + reason));
    }

    private Alert alert(Alert.Kind kind, String text) {
        SessionSpec spec = session.spec();
        return new Alert(kind, spec.id(), "Session " + spec.id() + " (" + Json.word(spec.mode()) + ") " + text, "{}");
    }
}
