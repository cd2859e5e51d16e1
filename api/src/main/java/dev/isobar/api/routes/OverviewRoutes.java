package dev.isobar.api.routes;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.actors.Json;
import dev.isobar.actors.metrics.FeedHealth;
import dev.isobar.actors.node.Node;
import dev.isobar.api.auth.Caller;
import dev.isobar.api.auth.Role;
import dev.isobar.api.http.Endpoint;
import dev.isobar.api.http.EventStreams;
import dev.isobar.api.http.Replies;
import dev.isobar.api.sessions.SessionViews;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpResponse;

/** How everything is doing, in a size that does not depend on the number of sessions. */
public final class OverviewRoutes {
    private static final Duration STREAM_POLL = Duration.ofSeconds(1);
    private static final int MAX_STALE_SHOWN = 20;

    private final Node node;
    private final EventStreams streams;

    public OverviewRoutes(Node node, EventStreams streams) {
        this.node = node;
        this.streams = streams;
    }

    public List<Endpoint> endpoints() {
        return List.of(
                Endpoint.get("/overview", Role.VIEWER, call -> Replies.ok(overview(call.caller()))),
                Endpoint.get(
                        "/overview/stream",
                        Role.VIEWER,
                        call -> streams.open(
                                call,
                                STREAM_POLL,
                                () -> new EventStreams.Chunk(
                                        EventStreams.event("overview", overview(call.caller())), false))),
                Endpoint.atRoot(
                        "/metrics",
                        Role.VIEWER,
                        call -> HttpResponse.create()
                                .withEntity(
                                        ContentTypes.parse("text/plain; version=0.0.4; charset=utf-8"),
                                        node.monitor().metrics().scrape().getBytes(StandardCharsets.UTF_8))));
    }

    private ObjectNode overview(Caller caller) {
        ObjectNode json = SessionViews.totals(node.store().sessions().totals(caller.scope(), ""));
        json.set("killSwitch", KillSwitchRoutes.describe(node.store().operations()));
        List<FeedHealth> all = node.monitor().feeds().all();
        ObjectNode feeds = json.putObject("feeds");
        for (FeedHealth.Status status : FeedHealth.Status.values()) {
            feeds.put(
                    Json.word(status),
                    all.stream().filter(feed -> feed.status() == status).count());
        }
        // Which events are being traded is other users' business.
        ArrayNode problems = feeds.putArray("problems");
        all.stream()
                .filter(feed -> feed.status() == FeedHealth.Status.STALE
                        && caller.scope().isEmpty())
                .limit(MAX_STALE_SHOWN)
                .forEach(feed -> problems.addObject()
                        .put("feed", feed.kind())
                        .put("subject", feed.subject())
                        .put("since", feed.sinceMs())
                        .put("lastError", feed.lastError()));
        return json;
    }
}
