package dev.isobar.actors.session;

import com.fasterxml.jackson.databind.JsonNode;
import com.typesafe.config.ConfigFactory;
import dev.isobar.actors.Folders;
import dev.isobar.actors.Json;
import dev.isobar.actors.TestStrategies;
import dev.isobar.actors.format.StoredFormat;
import dev.isobar.actors.scenario.Scenario;
import dev.isobar.actors.settings.Settings;
import dev.isobar.core.Micros;
import dev.isobar.core.bracket.FillModel;
import dev.isobar.core.fx.FxDesk;
import dev.isobar.core.fx.FxFillModel;
import dev.isobar.core.fx.FxSetup;
import dev.isobar.core.gateway.VenueLink;
import dev.isobar.core.market.Book;
import dev.isobar.core.market.Event;
import dev.isobar.core.market.FeeSchedule;
import dev.isobar.core.market.Nanos;
import dev.isobar.core.market.Quote;
import dev.isobar.core.order.FxOrder;
import dev.isobar.core.order.Order;
import dev.isobar.core.polymarket.ClobAccount;
import dev.isobar.core.polymarket.Contract;
import dev.isobar.core.polymarket.Wallet;
import dev.isobar.core.prediction.PolymarketSetup;
import dev.isobar.core.prediction.PredictionDesk;
import dev.isobar.core.risk.Limits;
import dev.isobar.core.session.Desk;
import dev.isobar.core.session.Input;
import dev.isobar.core.session.Program;
import dev.isobar.core.session.SessionEngine;
import dev.isobar.core.session.SessionEvent;
import dev.isobar.core.session.SessionRules;
import dev.isobar.core.session.SessionStatus;
import dev.isobar.core.strategy.FxOps;
import dev.isobar.core.strategy.Reply;
import dev.isobar.core.weather.Bracket;
import dev.isobar.core.weather.BracketMarket;
import dev.isobar.core.weather.TemperatureQuestion;
import dev.isobar.core.weather.TemperatureUnit;
import dev.isobar.host.CompiledStrategy;
import dev.isobar.host.HostSettings;
import dev.isobar.host.StrategyCompiler;
import dev.isobar.host.StrategyHost;
import dev.isobar.host.StrategyLibrary;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A session in a real sandbox, stepped by hand as its actor would. Its state goes through the stored format, and only what
 * was committed counts as having happened.
 */
final class DrivenSession implements AutoCloseable {
    enum Mode {
        PAPER,
        LIVE
    }

    /** How far a step gets before the process dies. */
    enum Death {
        BEFORE_THE_COMMIT,
        BEFORE_THE_SEND,
        NONE
    }

    static final BigDecimal CASH = BigDecimal.valueOf(1000);

    private static final HostSettings SETTINGS = HostSettings.from(
            Settings.load(null, ConfigFactory.parseMap(Map.of("isobar.strategies.fetch.allow", List.of("127.0.0.1")))));
    private static final StrategyHost HOST = new StrategyHost(SETTINGS);
    private static final Map<String, CompiledStrategy> COMPILED = new HashMap<>();
    private static final List<BracketMarket> MARKETS = IntStream.range(0, 3)
            .mapToObj(i -> new BracketMarket(
                    "m" + i, "m" + i, new Bracket(i, i, TemperatureUnit.C), Micros.CENT, Micros.ONE, FeeSchedule.FREE))
            .toList();
    private static final Event EVENT = TemperatureQuestion.newEvent(
            "e", "london", LocalDate.of(2026, 6, 1), TemperatureUnit.C, "EGLC", ZoneOffset.UTC, MARKETS);

    final MemoryVenue venue = new MemoryVenue();
    final List<SessionEvent> events = new ArrayList<>();
    final Map<String, Order> orders = new LinkedHashMap<>();
    final Map<String, FxOrder> fxOrders = new LinkedHashMap<>();
    final Deque<Long> fetches = new ArrayDeque<>();
    SessionEngine engine;
    long nowMs = 1_780_000_000_000L;

    /** While this is off, the venue's reports wait for {@link #hearVenue}. */
    boolean hearsAtOnce = true;

    private final Desk.Factory desk;
    private final SessionRules rules;
    private final String strategy;
    private Program program;
    private String stored;
    private int reportsHeard;

    private DrivenSession(Desk.Factory desk, Limits limits, String strategy, String config) {
        this.desk = desk;
        this.rules = new SessionRules(CASH, limits, null, true);
        this.strategy = strategy;
        this.program = program(config);
        boot();
    }

    /** On three brackets without fees. In a config, single quotes stand for double ones. */
    static DrivenSession ofBrackets(Mode mode, Limits limits, String strategy, String config) {
        PolymarketSetup live = new PolymarketSetup(
                new ClobAccount(new Wallet(Wallet.Type.KEY, "0x1", "0x1"), 0, 0),
                MARKETS.stream()
                        .map(market -> new Contract(market.marketId(), "v1", "0x", "yes", "no", true))
                        .toList(),
                order -> "hash" + order.salt());
        FillModel slow = new FillModel(250, 250, false, 0, 1, 0, 0);
        return new DrivenSession(
                mode == Mode.LIVE
                        ? PredictionDesk.onPolymarket(EVENT, CASH, live)
                        : PredictionDesk.simulated(EVENT, CASH, slow),
                limits,
                strategy,
                config);
    }

    static DrivenSession ofCurrencies(Mode mode, Limits limits, String strategy, String config) {
        FxSetup.Account account = mode == Mode.LIVE
                ? new FxSetup.Live(false, new VenueLink("memory", "", "c-", "0", List.of()))
                : new FxSetup.Simulated(new FxFillModel(250, 1, 0, false), new BigDecimal("0.001"), Map.of(), 0);
        return new DrivenSession(
                FxDesk.factory(new FxSetup("USD", CASH, 600_000, null, account)), limits, strategy, config);
    }

    static Limits exposure(int dollars) {
        return new Limits(null, BigDecimal.valueOf(dollars), null, null, null);
    }

    /** One tick of intents.ts. */
    static String yes(String side, int qty, int cents) {
        return "[{'kind': 'order', 'outcome': 'YES', 'side': '%s', 'qty': %d, 'limitPx': %d, 'tif': 'GTC'}]"
                .formatted(side, qty, cents);
    }

    private Program program(String config) {
        return new Program(strategy, config.replace('\'', '"'), HOST.loader(compiled(strategy), 1));
    }

    private static synchronized CompiledStrategy compiled(String strategy) {
        return COMPILED.computeIfAbsent(strategy, name -> {
            Path cache = Folders.temporary("isobar-driven");
            try {
                return new StrategyCompiler(SETTINGS, cache)
                        .compile(new StrategyLibrary(cache, Settings.home().resolve("strategies"))
                                .find(TestStrategies.named(name).toString(), null));
            } finally {
                Folders.delete(cache);
            }
        });
    }

    private void boot() {
        engine = new SessionEngine(
                rules,
                program,
                desk,
                stored == null
                        ? null
                        : StoredFormat.read(stored, StoredFormat.Saved.class).session());
        fetches.clear();
        if (engine.desk().liveBroker() != null) {
            venue.reconcile(engine.desk().liveBroker().link());
        }
        step(new Input.Start());
    }

    /** The process dies, and another takes the session up. It knows no price until the next one comes. */
    DrivenSession kill() {
        engine.close();
        boot();
        return this;
    }

    DrivenSession step(Input... inputs) {
        step(Death.NONE, List.of(inputs));
        while (hearsAtOnce && reportsHeard < venue.log.size()) {
            hearVenue(Death.NONE);
        }
        return this;
    }

    void hearVenue(Death death) {
        int from = reportsHeard;
        int to = venue.log.size();
        List<Input> reports = venue.log.subList(from, to).stream()
                .<Input>map(Input.Reported::new)
                .toList();
        reportsHeard = death == Death.BEFORE_THE_COMMIT ? from : to;
        step(death, reports);
    }

    void step(Death death, List<Input> inputs) {
        List<SessionEvent> happened = new ArrayList<>(engine.step(nowMs, inputs));
        happened.addAll(engine.step(nowMs, List.of(new Input.Save())));
        if (death != Death.BEFORE_THE_COMMIT) {
            stored = StoredFormat.write(new StoredFormat.Saved(engine.state(), 0));
            happened.forEach(event -> record(event, death == Death.NONE));
        }
        if (death != Death.NONE) {
            kill();
        }
    }

    private void record(SessionEvent event, boolean sends) {
        events.add(event);
        switch (event) {
            case SessionEvent.OrderChanged(Order order) -> orders.put(order.orderId(), order);
            case SessionEvent.FxOrderChanged(FxOrder order) -> fxOrders.put(order.orderId(), order);
            case SessionEvent.Reloaded(Program next) -> program = next;
            case SessionEvent.FetchRequested fetch -> fetches.add(fetch.requestId());
            case SessionEvent.Commanded commanded when sends -> venue.send(commanded.command());
            default -> {}
        }
    }

    /** In steps that end where something is due, as the actor's alarm would have it. */
    DrivenSession pass(long ms) {
        long untilMs = nowMs + ms;
        while (nowMs < untilMs) {
            nowMs = Math.clamp(engine.nextDueMs(), nowMs + 1, untilMs);
            step();
        }
        return this;
    }

    Input bookOf(int bracket, int bidCents, int askCents) {
        Book book = Book.of(
                nowMs,
                List.of(Scenario.level(bidCents, 1000)),
                List.of(Scenario.level(askCents, 1000)),
                events.size() + nowMs);
        venue.book("m" + bracket, book);
        return new Input.BookChanged(bracket, book);
    }

    /** Also waits for the orders that it prompts to arrive. */
    DrivenSession book(int bracket, int bidCents, int askCents) {
        return step(bookOf(bracket, bidCents, askCents)).pass(300);
    }

    /** With no spread. */
    Input quoteOf(String instrument, double price, boolean tradeable) {
        long nanos = Nanos.of(BigDecimal.valueOf(price));
        Quote quote = new Quote(instrument, nowMs, nanos, nanos, tradeable);
        venue.quote(quote);
        return new Input.Quoted(quote, null);
    }

    /** Also waits for up to three orders in a row to arrive. */
    DrivenSession quote(double price) {
        return step(quoteOf("EUR_USD", price, true)).pass(800);
    }

    Input replyToFetch(boolean succeeds) {
        long id = fetches.removeFirst();
        return new Input.Replied(
                succeeds ? new Reply.Fetched(id, "", 200, Map.of(), "") : new Reply.Refused(id, "down"));
    }

    DrivenSession answerFetches() {
        while (!fetches.isEmpty()) {
            step(replyToFetch(true));
        }
        return this;
    }

    Input reloadOf(String config) {
        return new Input.Reload(program(config));
    }

    /** Restarts a strategy that crashes each time, until the session gives up. */
    DrivenSession restartUntilFailed() {
        for (int tries = 0; tries < 20 && engine.status() != SessionStatus.FAILED; tries++) {
            step(new Input.Start());
        }
        return this;
    }

    String config() {
        return program.configJson();
    }

    JsonNode state() {
        return Json.parse(engine.snapshot().stateJson());
    }

    List<String> stateTexts(String field) {
        return state().get(field).valueStream().map(JsonNode::asText).toList();
    }

    /** Such as {@code m0 filled} or {@code sell 100 stop open}. */
    List<String> orderLines() {
        List<String> lines = new ArrayList<>();
        orders.values().forEach(order -> lines.add(order.intent().marketId() + " " + Json.word(order.status())));
        fxOrders.values()
                .forEach(order -> lines.add("%s %d %s %s"
                        .formatted(
                                Json.word(order.terms().side()),
                                order.terms().qty().longValueExact(),
                                Json.word(order.terms().type()),
                                Json.word(order.status()))));
        return lines;
    }

    <T> List<T> all(Class<T> kind) {
        return events.stream().filter(kind::isInstance).map(kind::cast).toList();
    }

    List<String> logs() {
        return all(SessionEvent.Logged.class).stream()
                .map(SessionEvent.Logged::message)
                .toList();
    }

    @Override
    public void close() {
        engine.close();
    }

    FxOps fx() {
        return ((Desk.ForCurrencies) engine.desk()).fx();
    }
}
