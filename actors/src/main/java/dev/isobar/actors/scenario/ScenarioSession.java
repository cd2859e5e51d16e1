package dev.isobar.actors.scenario;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.actors.Failures;
import dev.isobar.actors.Json;
import dev.isobar.actors.SessionSpec;
import dev.isobar.actors.cluster.KillSwitch;
import dev.isobar.actors.metrics.Metrics;
import dev.isobar.actors.monitor.Monitor;
import dev.isobar.actors.session.HostedSession;
import dev.isobar.actors.session.Programs;
import dev.isobar.actors.session.SessionActor;
import dev.isobar.actors.session.SessionProtocol;
import dev.isobar.actors.session.SessionProtocol.Action;
import dev.isobar.actors.session.SessionProtocol.Answer;
import dev.isobar.actors.session.SessionServices;
import dev.isobar.actors.session.Venues;
import dev.isobar.actors.settings.SessionSettings;
import dev.isobar.actors.store.HistoryStore;
import dev.isobar.actors.store.Page;
import dev.isobar.actors.store.Store;
import dev.isobar.actors.threads.LoadQueue;
import dev.isobar.core.backtest.Preset;
import dev.isobar.core.strategy.Reply;
import dev.isobar.host.CompiledStrategy;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.LongFunction;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.actor.Identify;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.actor.typed.javadsl.AskPattern;
import org.apache.pekko.pattern.Patterns;

/** A scenario's session actor and store, and the stand-ins for all that is outside them. Every method blocks. */
final class ScenarioSession implements AutoCloseable {
    private static final Duration TIMEOUT = Duration.ofSeconds(60);
    private static final int PAGE_ROWS = 10_000;
    private static final int MAX_CRASHES = 10_000;
    private static final String CRASHED = "The strategy crashed: ";

    private final String id;
    private final ActorSystem system;
    private final Store store;
    private final ScenarioClock clock;
    private final ScriptedFeeds feeds;
    private final ScriptedCandles candles = new ScriptedCandles();
    private final SessionServices services;

    /** Whether a request of the strategy has been answered since the last flush began. */
    private final AtomicBoolean replied = new AtomicBoolean();

    private final List<String> crashes = new ArrayList<>();
    private long logReadTo;
    private ActorRef<SessionProtocol.Command> actor;

    /** The strategy starts at the first {@link #settle}. */
    ScenarioSession(ScenarioHost host, CompiledStrategy compiled, SessionSpec spec, Preset preset, Path dataDir) {
        Monitor monitor = new Monitor(new Metrics(), alert -> {}, Duration.ZERO);
        this.id = spec.id();
        this.system = host.actors();
        this.store = new Store(host.openStore(dataDir), "scenario", monitor.metrics());
        this.clock = new ScenarioClock(spec.createdAtMs());
        this.feeds = new ScriptedFeeds(system);
        Programs programs = new Programs(store.sessions(), host.strategies());
        this.services = new SessionServices(
                "scenario",
                store,
                programs,
                feeds.hub(),
                (fetch, _) -> reply(new Reply.Refused(fetch.requestId(), "a scenario has no network")),
                new KillSwitch(store.operations()),
                monitor,
                new Venues(Map.of(), query -> reply(candles.complete(query, clock.millis()))),
                SessionSettings.from(host.config()).forScenario(preset),
                clock,
                SessionServices.heavyPermitsOfThisMachine(),
                new LoadQueue());
        programs.putInMemory(compiled);
        store.sessions().create(HostedSession.firstRow(spec, "", ""));
        this.actor = spawn();
    }

    ScenarioClock clock() {
        return clock;
    }

    ScriptedFeeds feeds() {
        return feeds;
    }

    ScriptedCandles candles() {
        return candles;
    }

    private <T> CompletionStage<T> reply(T answer) {
        replied.set(true);
        return CompletableFuture.completedFuture(answer);
    }

    private ActorRef<SessionProtocol.Command> spawn() {
        return Adapter.spawnAnonymous(system, SessionActor.create(id, services, self -> {}));
    }

    /** Drops the actor with no hand-over, and makes another. */
    void restart() {
        kill();
        actor = spawn();
    }

    private void kill() {
        await(Patterns.gracefulStop(Adapter.toClassic(actor), TIMEOUT));
    }

    /** Returns once the session has acted on all that it was given, and on whatever it asked for meanwhile. */
    void settle() {
        do {
            replied.set(false);
            tell(Action.FLUSH);
            // The actor answers first, and only then sends its fetches or leaves its feeds.
            await(Patterns.ask(Adapter.toClassic(actor), new Identify(id), TIMEOUT));
        } while (feeds.catchUp() || replied.get());
        noteCrashes();
    }

    /** After each step, since the store keeps only the end of a log. */
    private void noteCrashes() {
        for (HistoryStore.Item line : items(logReadTo, pagesOf(HistoryStore.Kind.LOGS))) {
            logReadTo = line.position();
            String message = line.json().get("message").asText();
            if (message.startsWith(CRASHED) && crashes.size() < MAX_CRASHES) {
                crashes.add(message.substring(CRASHED.length()));
            }
        }
    }

    List<String> crashes() {
        return List.copyOf(crashes);
    }

    void tell(Action action) {
        ask(action.name(), replyTo -> new SessionProtocol.Control(action, replyTo));
    }

    Answer ask(String what, Function<ActorRef<Answer>, SessionProtocol.Request> request) {
        Answer answer = await(AskPattern.<SessionProtocol.Command, Answer>ask(
                actor, request::apply, TIMEOUT, Adapter.toTyped(system).scheduler()));
        if (answer.verdict() != SessionProtocol.Verdict.DONE) {
            throw new IllegalStateException(what + " was refused: " + answer.detail());
        }
        return answer;
    }

    private static <T> T await(CompletionStage<T> answer) {
        try {
            return answer.toCompletableFuture().join();
        } catch (CompletionException e) {
            throw new IllegalStateException(
                    "The session was still busy after " + TIMEOUT.toSeconds() + " s", Failures.cause(e));
        }
    }

    JsonNode summary() {
        return Json.parse(store.sessions().find(id).orElseThrow().summary());
    }

    List<JsonNode> history(HistoryStore.Kind kind) {
        return all(pagesOf(kind));
    }

    List<JsonNode> events() {
        return all(after -> store.events().page(id, "", after, PAGE_ROWS));
    }

    private LongFunction<Page<HistoryStore.Item>> pagesOf(HistoryStore.Kind kind) {
        return after -> store.history().page(kind, id, after, PAGE_ROWS);
    }

    private static List<JsonNode> all(LongFunction<Page<HistoryStore.Item>> pages) {
        return items(0, pages).stream().map(HistoryStore.Item::json).toList();
    }

    private static List<HistoryStore.Item> items(long after, LongFunction<Page<HistoryStore.Item>> pages) {
        Page<HistoryStore.Item> page = pages.apply(after);
        List<HistoryStore.Item> items = new ArrayList<>(page.items());
        while (page.next() != null) {
            page = pages.apply(items.getLast().position());
            items.addAll(page.items());
        }
        return items;
    }

    @Override
    public void close() {
        try (store) {
            kill();
        } finally {
            system.stop(Adapter.toClassic(feeds.hub()));
        }
    }
}
