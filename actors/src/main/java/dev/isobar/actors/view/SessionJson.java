package dev.isobar.actors.view;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import dev.isobar.actors.Json;
import dev.isobar.actors.SessionSpec;
import dev.isobar.actors.metrics.FeedHealth;
import dev.isobar.actors.store.ShownJson;
import dev.isobar.core.Micros;
import dev.isobar.core.account.Statement;
import dev.isobar.core.market.Instruments;
import dev.isobar.core.session.Lifecycle;
import dev.isobar.core.session.SessionEngine;
import dev.isobar.core.session.SessionStatus;
import dev.isobar.core.strategy.Manifest;
import java.util.List;
import java.util.Objects;

/** A session as {@code GET /sessions/{id}} shows it. It is written with each commit, so the API reports only what is durable. */
public final class SessionJson {
    private SessionJson() {}

    /** Before its first commit. */
    public static String ofNew(SessionSpec spec) {
        return describe(
                        spec,
                        SessionStatus.STARTING,
                        Lifecycle.NEW,
                        new Statement.Predictions(spec.cash(), spec.cash(), List.of(), List.of()),
                        Manifest.NOTHING,
                        spec.createdAtMs())
                .putNull("state")
                .toString();
    }

    public static String of(
            SessionSpec spec,
            SessionEngine engine,
            Statement statement,
            List<FeedHealth> feeds,
            long epoch,
            long nowMs) {
        ObjectNode json = describe(spec, engine.status(), engine.lifecycle(), statement, engine.manifest(), nowMs)
                .put("error", engine.error())
                .put("epoch", epoch);
        String state = Objects.requireNonNullElse(engine.snapshot().stateJson(), "null");
        json.putRawValue("state", new RawValue(state));
        ArrayNode health = json.withArrayProperty("feedHealth");
        feeds.forEach(feed -> health.addObject()
                .put("feed", feed.kind())
                .put("status", Json.word(feed.status()))
                .put("updatedAt", feed.updatedAtMs() == 0 ? null : feed.updatedAtMs())
                .put("errors", feed.errors())
                .put("lastError", feed.lastError()));
        return ShownJson.fits(state) ? json.toString() : ShownJson.of(json.toString(), ShownJson.MAX_DEPTH);
    }

    /** The same summary, for a session that something outside it keeps from trading. */
    public static ObjectNode withStatus(String summary, SessionStatus status, String error) {
        return ((ObjectNode) Json.parse(summary))
                .put("status", Json.word(status))
                .put("error", error);
    }

    private static ObjectNode describe(
            SessionSpec spec,
            SessionStatus status,
            Lifecycle lifecycle,
            Statement statement,
            Manifest manifest,
            long nowMs) {
        ObjectNode json = Json.object()
                .put("id", spec.id())
                .put("user", spec.user())
                .put("strategy", spec.code().strategy())
                .put("mode", Json.word(spec.mode()))
                .put(
                        "event",
                        spec.subject() instanceof SessionSpec.OneEvent
                                ? spec.listing().event().slug()
                                : null)
                .put("currency", spec.subject() instanceof SessionSpec.Currencies fx ? fx.currency() : Instruments.USD)
                .put("status", Json.word(status))
                .putNull("node")
                .put("restarts", lifecycle.restarts())
                .put("error", lifecycle.error())
                .put("initialCash", spec.cash())
                .put("pnl", Micros.plain(statement.equity().subtract(spec.cash())));
        TradeJson.putStatement(json, statement);
        ArrayNode feeds = json.putArray("feeds");
        manifest.feedNames().forEach(feeds::add);
        manifest.instruments().forEach(json.putArray("instruments")::add);
        json.putArray("feedHealth");
        json.putRawValue("config", new RawValue(spec.code().configJson()));
        json.putPOJO("limits", spec.limits());
        return json.put("endsAt", spec.endsAtMs())
                .put("createdAt", spec.createdAtMs())
                .put("updatedAt", nowMs);
    }
}
