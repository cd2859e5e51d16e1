package dev.isobar.actors.scenario;

import com.fasterxml.jackson.databind.JsonNode;
import com.typesafe.config.Config;
import dev.isobar.actors.Folders;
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
import dev.isobar.actors.session.SessionServices;
import dev.isobar.actors.session.Venues;
import dev.isobar.actors.settings.SessionSettings;
import dev.isobar.actors.settings.Settings;
import dev.isobar.actors.store.Database;
import dev.isobar.actors.store.HistoryStore;
import dev.isobar.actors.store.Store;
import dev.isobar.actors.threads.LoadQueue;
import dev.isobar.core.Micros;
import dev.isobar.core.Side;
import dev.isobar.core.market.Event;
import dev.isobar.core.market.FeeSchedule;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.core.market.Level;
import dev.isobar.core.polymarket.EventSelection;
import dev.isobar.core.strategy.Reply;
import dev.isobar.core.strategy.Signal;
import dev.isobar.core.strategy.StrategyCrash;
import dev.isobar.core.weather.TemperatureQuestion;
import dev.isobar.feeds.polymarket.Listing;
import dev.isobar.feeds.weather.Stations;
import dev.isobar.host.CompiledStrategy;
import dev.isobar.host.HostSettings;
import dev.isobar.host.StrategyCompiler;
import dev.isobar.host.StrategyFile;
import dev.isobar.host.StrategyHost;
import dev.isobar.host.StrategyLibrary;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.DoubleStream;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.jspecify.annotations.Nullable;

/**
 * A strategy in a real session actor, with a real sandbox and store, and feeds that the test scripts. Each step returns
 * once the session has acted on it and committed, so a test never waits or polls. Prices are in cents.
 */
public final class Scenario implements AutoCloseable {
    private static final Duration TIMEOUT = Duration.ofSeconds(60);
    private static final Config CONFIG = Settings.local();
    /** One engine for the whole JVM, as on a node. */
    private static final StrategyHost HOST = new StrategyHost(HostSettings.from(CONFIG));

    private static final double DEFAULT_SIZE = 100;
    private static final int MAX_ROWS = 10_000;
    private static final Stations STATIONS = new Stations(CONFIG.getConfig("isobar.feeds.stations"));

    private final Path dataDir;
    private final Monitor monitor = new Monitor(new Metrics(), alert -> {}, Duration.ZERO);
    private final ActorTestKit kit;
    private final Store store;
    private final SessionSpec spec;
    private final ScenarioClock clock;
    private final ScriptedFeeds feeds;
    private final SessionServices services;
    private final TestProbe<SessionProtocol.Answer> answers;
    private final FeeSchedule fees;
    private final Map<String, Event> events = new HashMap<>();
    private @Nullable Event current;
    private ActorRef<SessionProtocol.Command> session;

    Scenario(ScenarioSetup setup, Path dataDir) {
        this.dataDir = dataDir;
        StrategyFile file = new StrategyLibrary(dataDir, Settings.home().resolve("strategies"))
                .find(setup.strategy().toString(), null);
        CompiledStrategy compiled =
                new StrategyCompiler(HostSettings.from(CONFIG), dataDir.resolve("cache")).compile(file);
        this.fees = setup.fees();
        List<Event> first = setup.events().stream()
                .map(event -> event.build(STATIONS, fees))
                .toList();
        this.spec = setup.spec(compiled, subject(compiled, first));
        this.kit = ActorTestKit.create("scenario", CONFIG);
        this.store = new Store(Database.open("", dataDir), "scenario", monitor.metrics());
        this.clock = new ScenarioClock(spec.createdAtMs());
        this.feeds = new ScriptedFeeds(kit.createTestProbe());
        this.answers = kit.createTestProbe();
        Programs programs = new Programs(store.sessions(), HOST);
        this.services = new SessionServices(
                "scenario",
                store,
                programs,
                feeds.hub(),
                (fetch, _) -> CompletableFuture.completedFuture(
                        new Reply.Refused(fetch.requestId(), "a scenario has no network")),
                new KillSwitch(store.operations()),
                monitor,
                Venues.NONE,
                SessionSettings.from(CONFIG).forScenario(setup.preset().fills()),
                clock,
                SessionServices.heavyPermitsOfThisMachine(),
                new LoadQueue());
        programs.put(compiled);
        store.sessions().create(HostedSession.firstRow(spec, "", ""));
        first.forEach(this::list);
        this.current = first.isEmpty() ? null : first.getFirst();
        this.session = spawn();
        settle();
    }

    private static SessionSpec.Subject subject(CompiledStrategy compiled, List<Event> events) {
        if (isPortfolio(compiled)) {
            return new SessionSpec.Portfolio(EventSelection.ofSlugs(List.of()), null);
        } else if (events.size() != 1) {
            throw new IllegalArgumentException(
                    "The strategy does not export onEventAdded, so it takes exactly one event");
        }
        return new SessionSpec.OneEvent(new Listing(events.getFirst(), null, List.of(), List.of()), null);
    }

    /** A strategy that cannot be loaded is left to fail in its session, as the test may expect. */
    private static boolean isPortfolio(CompiledStrategy compiled) {
        try {
            return HOST.describe(compiled).portfolio();
        } catch (StrategyCrash _) {
            return false;
        }
    }

    public static ScenarioSetup of(Path strategy) {
        return new ScenarioSetup(strategy);
    }

    private ActorRef<SessionProtocol.Command> spawn() {
        return kit.spawn(SessionActor.create(spec.id(), services, self -> {}));
    }

    private void list(Event event) {
        if (events.putIfAbsent(event.slug(), event) != null) {
            throw new IllegalArgumentException("The scenario already has an event " + event.slug());
        }
        feeds.list(event);
    }

    /** A new event joins a portfolio. The steps that follow are about it. */
    public Scenario eventOpens(ScenarioEvent described) {
        if (!(spec.subject() instanceof SessionSpec.Portfolio)) {
            throw new IllegalStateException("The strategy does not export onEventAdded, so no event can join");
        }
        Event event = described.build(STATIONS, fees);
        list(event);
        current = event;
        return settle();
    }

    /** The steps that follow are about this event. At first they are about the first. */
    public Scenario on(String slug) {
        if (!events.containsKey(slug)) {
            throw new IllegalArgumentException("The scenario has no event " + slug);
        }
        current = events.get(slug);
        return this;
    }

    private Event current() {
        if (current == null) {
            throw new IllegalStateException("The scenario has no event yet");
        }
        return current;
    }

    /** A book of one level a side, a hundred shares each. */
    public Scenario book(String bracket, double bidCents, double askCents) {
        return feed(new FeedEvent.Snapshot(
                clock.millis(),
                bracket,
                List.of(level(bidCents, DEFAULT_SIZE)),
                List.of(level(askCents, DEFAULT_SIZE))));
    }

    public Scenario trade(String bracket, Side takerSide, double cents, double shares) {
        Level print = level(cents, shares);
        return feed(new FeedEvent.Traded(clock.millis(), bracket, takerSide, print.priceMicros(), print.sizeMicros()));
    }

    /** One value for a deterministic model, or one for each member of an ensemble. On a low, they are minima. */
    public Scenario forecast(String model, double... maxima) {
        return feed(new FeedEvent.Forecast(
                clock.millis(), model, DoubleStream.of(maxima).boxed().toList()));
    }

    /** A temperature measured now, which no later one corrects. */
    public Scenario observation(double temperature) {
        return feed(new FeedEvent.Observation(clock.millis(), temperature));
    }

    /** The station's report for a local time of the event's day. Another for the same time corrects it. */
    public Scenario observation(double temperature, LocalTime measuredAt) {
        TemperatureQuestion question = TemperatureQuestion.of(current());
        long observedAtMs = question.date()
                .atTime(measuredAt)
                .atZone(question.zone())
                .toInstant()
                .toEpochMilli();
        return feed(new FeedEvent.Observation(clock.millis(), temperature, observedAtMs));
    }

    public Scenario booksGoStale() {
        return feed(new FeedEvent.Staled(clock.millis(), null));
    }

    public Scenario resolvesTo(String winningBracket) {
        return feed(current().markets().stream()
                .map(market -> new FeedEvent.Resolved(
                        clock.millis(), market.marketId(), market.marketId().equals(winningBracket) ? Micros.ONE : 0))
                .toArray(FeedEvent[]::new));
    }

    /** One market resolves, and pays so many cents for each YES share. */
    public Scenario resolves(String market, double payoutCents) {
        return feed(new FeedEvent.Resolved(clock.millis(), market, Micros.ofCents(BigDecimal.valueOf(payoutCents))));
    }

    /** Any news, as one batch. */
    public Scenario feed(FeedEvent... news) {
        for (FeedEvent event : news) {
            if (event instanceof FeedEvent.OfMarket ofMarket && current().indexOf(ofMarket.marketId()) < 0) {
                throw new IllegalArgumentException("The scenario has no bracket " + ofMarket.marketId());
            }
        }
        feeds.publish(current().slug(), List.of(news));
        return settle();
    }

    /** As a POST would. The value is written as JSON, so it may be a map, a list, a record, a number or a text. */
    public Scenario signal(String name, @Nullable Object value) {
        return signal(name, value, null);
    }

    /** One whose id the session has taken before is not delivered. */
    public Scenario signal(String name, @Nullable Object value, @Nullable String id) {
        String json = Signal.storable(value == null ? "null" : Json.write(value));
        if (!Signal.isName(name) || (id != null && !Signal.isName(id))) {
            throw new IllegalArgumentException("A signal's name and id must have " + Signal.NAME_RULE);
        } else if (Signal.bytesOf(json) > Signal.MAX_VALUE_BYTES) {
            throw new IllegalArgumentException("A signal's value may have " + Signal.MAX_VALUE_BYTES + " bytes");
        }
        String refusal = SessionProtocol.SignalReceipt.of(
                        ask("The signal", new SessionProtocol.PostSignal(name, json, id, answers.ref())))
                .refusal();
        if (refusal != null) {
            throw new IllegalStateException("The signal was refused: " + refusal);
        }
        return settle();
    }

    public Scenario timePasses(Duration time) {
        clock.advance(time);
        return settle();
    }

    /** As if the process had been killed and started again. */
    public Scenario processRestarts() {
        kit.stop(session, TIMEOUT);
        session = spawn();
        return settle();
    }

    public Scenario pause() {
        return tell(Action.PAUSE).settle();
    }

    public Scenario resume() {
        return tell(Action.RESUME).settle();
    }

    public Scenario stop() {
        return tell(Action.STOP).settle();
    }

    private Scenario settle() {
        do {
            tell(Action.FLUSH);
        } while (feeds.catchUp());
        return this;
    }

    private Scenario tell(Action action) {
        ask(action.name(), new SessionProtocol.Control(action, answers.ref()));
        return this;
    }

    private SessionProtocol.Answer ask(String what, SessionProtocol.Request request) {
        session.tell(request);
        SessionProtocol.Answer answer = answers.receiveMessage(TIMEOUT);
        if (answer.verdict() != SessionProtocol.Verdict.DONE) {
            throw new IllegalStateException(what + " was refused: " + answer.detail());
        }
        return answer;
    }

    /** The session as {@code GET /sessions/{id}} would show it. */
    public JsonNode session() {
        return Json.parse(store.sessions().find(spec.id()).orElseThrow().summary());
    }

    public String status() {
        return session().path("status").asText();
    }

    /** Every order so far, such as {@code buy 10 YES of 20°C at 42: filled} or {@code mint 5 of 20°C: filled}. */
    public List<String> orders() {
        return history(HistoryStore.Kind.ORDERS).stream()
                .map(order -> (order.has("side")
                                ? "%s %s %s of %s at %s"
                                        .formatted(
                                                order.get("side").asText(),
                                                order.get("qty"),
                                                order.get("outcome").asText(),
                                                order.get("marketId").asText(),
                                                order.get("limitPx"))
                                : "%s %s of %s"
                                        .formatted(
                                                order.get("kind").asText(),
                                                order.get("qty"),
                                                order.get("marketId").asText()))
                        + ": " + order.get("status").asText())
                .toList();
    }

    /** A portfolio's events so far, with their profit, such as {@code paris: settled, -4.2}. */
    public List<String> events() {
        return store.events().page(spec.id(), "", 0, MAX_ROWS).map(HistoryStore.Item::json).items().stream()
                .map(event -> "%s: %s, %s"
                        .formatted(
                                event.get("slug").asText(), event.get("status").asText(), event.get("pnl")))
                .toList();
    }

    public List<String> logs() {
        return history(HistoryStore.Kind.LOGS).stream()
                .map(line -> line.get("message").asText())
                .toList();
    }

    /** As the API would list it. */
    public List<JsonNode> history(HistoryStore.Kind kind) {
        return store.history()
                .page(kind, spec.id(), 0, MAX_ROWS)
                .map(HistoryStore.Item::json)
                .items();
    }

    /** What the session has subscribed to: {@code book}, {@code closure}, {@code events}, {@code weather}. */
    public List<String> subscriptions() {
        feeds.catchUp();
        return feeds.kinds();
    }

    public static Level level(double cents, double shares) {
        return new Level(Micros.ofCents(BigDecimal.valueOf(cents)), Micros.of(BigDecimal.valueOf(shares)));
    }

    @Override
    public void close() {
        kit.shutdownTestKit();
        store.close();
        Folders.delete(dataDir);
    }
}
