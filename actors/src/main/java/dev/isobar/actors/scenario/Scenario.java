package dev.isobar.actors.scenario;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.actors.Folders;
import dev.isobar.actors.Json;
import dev.isobar.actors.SessionSpec;
import dev.isobar.actors.session.SessionProtocol;
import dev.isobar.actors.session.SessionProtocol.Action;
import dev.isobar.actors.store.HistoryStore;
import dev.isobar.core.Micros;
import dev.isobar.core.Side;
import dev.isobar.core.market.Candle;
import dev.isobar.core.market.Event;
import dev.isobar.core.market.FeeSchedule;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.core.market.Granularity;
import dev.isobar.core.market.Instruments;
import dev.isobar.core.market.Level;
import dev.isobar.core.market.Market;
import dev.isobar.core.market.Quote;
import dev.isobar.core.session.Input;
import dev.isobar.core.strategy.Signal;
import dev.isobar.core.weather.TemperatureQuestion;
import dev.isobar.feeds.weather.Stations;
import dev.isobar.host.CompiledStrategy;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A strategy in a real session actor, with a real sandbox and store, and feeds that the test scripts. Each step returns
 * once the session has acted on it and committed, so a test never waits or polls. A market's prices are in cents.
 */
public final class Scenario implements AutoCloseable {
    /** In the account's currency. {@code pnl} is the equity less the cash at the start. */
    public record Account(BigDecimal cash, BigDecimal equity, BigDecimal pnl, String currency) {}

    private static final double DEFAULT_SIZE = 100;

    private final Path dataDir;
    private final Stations stations;
    private final FeeSchedule fees;
    private final double spreadPips;
    private final SessionSpec.Subject subject;
    private final ScenarioSession session;
    private final ScenarioClock clock;
    private final ScriptedFeeds feeds;
    private final Map<String, Event> events = new LinkedHashMap<>();
    private @Nullable Event current;
    private boolean closed;

    Scenario(ScenarioSetup setup, ScenarioHost host, CompiledStrategy compiled, Path dataDir) {
        this.dataDir = dataDir;
        this.stations = host.stations();
        this.fees = setup.fees();
        this.spreadPips = setup.spreadPips();
        List<Event> first = setup.events().stream()
                .map(event -> event.build(stations, fees))
                .toList();
        this.subject = setup.subject(host.strategies(), compiled, first);
        this.session = new ScenarioSession(host, compiled, setup.spec(compiled, subject), setup.preset(), dataDir);
        this.clock = session.clock();
        this.feeds = session.feeds();
        try {
            if (subject instanceof SessionSpec.Currencies) {
                setup.addPastTo(session.candles());
            } else {
                first.forEach(this::list);
                this.current = first.isEmpty() ? null : first.getFirst();
            }
            settle();
        } catch (RuntimeException e) {
            session.close();
            throw e;
        }
    }

    public static ScenarioSetup of(Path strategy) {
        return new ScenarioSetup(
                ScenarioHost::ofThisJvm, dataDir -> ScenarioHost.ofThisJvm().compile(strategy, dataDir));
    }

    private void list(Event event) {
        if (events.putIfAbsent(event.slug(), event) != null) {
            throw new IllegalArgumentException("The scenario already has an event " + event.slug());
        }
        feeds.list(event);
    }

    /** A new event joins a portfolio. The steps that follow are about it. */
    public Scenario eventOpens(ScenarioEvent described) {
        if (!(subject instanceof SessionSpec.Portfolio)) {
            throw new IllegalStateException("The strategy does not export onEventAdded, so no event can join");
        }
        Event event = described.build(stations, fees);
        list(event);
        current = event;
        return settle();
    }

    /** The steps that follow are about this event. At first they are about the first. */
    public Scenario on(String slug) {
        if (!events.containsKey(slug)) {
            throw new IllegalArgumentException(
                    "The scenario has no event " + slug + ". It has: " + String.join(", ", events.keySet()));
        }
        current = events.get(slug);
        return this;
    }

    private Event current() {
        if (subject instanceof SessionSpec.Currencies) {
            throw new IllegalStateException(
                    "The strategy is class-style, so it has no event. Give it a price or a candle");
        } else if (current == null) {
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
                throw new IllegalArgumentException("The scenario has no bracket " + ofMarket.marketId() + ". It has: "
                        + String.join(", ", markets()));
            }
        }
        feeds.publish(current().slug(), List.of(news));
        return settle();
    }

    /** A tick of a currency pair. The clock does not move. */
    public Scenario price(String instrument, double bid, double ask) {
        return prices(new ScenarioPrice(instrument, bid, ask));
    }

    /** The prices of several pairs, as one batch: all are applied before the first tick. */
    public Scenario prices(ScenarioPrice... prices) {
        requireCurrencies();
        List<Quote> quotes =
                Stream.of(prices).map(price -> price.at(clock.millis())).toList();
        quotes.forEach(session.candles()::add);
        feeds.quote(quotes.stream().map(quote -> new Input.Quoted(quote, null)).toList());
        return settle();
    }

    /** A candle of one minute. */
    public Scenario candle(String instrument, double open, double high, double low, double close) {
        return candle(instrument, open, high, low, close, Granularity.M1);
    }

    /**
     * Moves the clock to the end of the period that it is in. Resting orders and exits then meet the candle's range,
     * and the strategy gets one tick at its close. The prices are mids, with the scenario's spread around them.
     */
    public Scenario candle(
            String instrument, double open, double high, double low, double close, Granularity granularity) {
        requireCurrencies();
        long pipNanos = Instruments.pipNanos(ScenarioPrice.requireInstrument(instrument));
        long halfNanos = Math.round(spreadPips * (double) pipNanos / 2);
        long startMs = granularity.startOf(clock.millis());
        Candle candle = new ScenarioCandle(open, high, low, close).over(startMs, granularity.endOf(startMs));
        if (candle.lowNanos() <= halfNanos) {
            throw new IllegalArgumentException("The low " + low + " leaves no room for the spread");
        }
        session.candles().add(instrument, candle);
        clock.advance(Duration.ofMillis(candle.endMs() - clock.millis()));
        Quote quote = new Quote(
                instrument, candle.endMs(), candle.closeNanos() - halfNanos, candle.closeNanos() + halfNanos, true);
        feeds.quote(List.of(new Input.Quoted(quote, candle)));
        return settle();
    }

    /** As when the market shuts or the feed drops: no pair can be traded until its next price. */
    public Scenario pricesGoStale() {
        requireCurrencies();
        feeds.withdrawQuotes();
        return settle();
    }

    /** A strategy that cannot be loaded has no known style, and its crash says more than this refusal would. */
    private void requireCurrencies() {
        if (!(subject instanceof SessionSpec.Currencies) && !status().equals("failed")) {
            throw new IllegalStateException(
                    "The strategy is function-style, so it trades no currencies. Give it a book");
        }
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
                        session.ask("The signal", replyTo -> new SessionProtocol.PostSignal(name, json, id, replyTo)))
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
        session.restart();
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
        session.settle();
        return this;
    }

    private Scenario tell(Action action) {
        session.tell(action);
        return this;
    }

    /** The scenario's clock, in epoch milliseconds. */
    public long now() {
        return clock.millis();
    }

    /** The session as {@code GET /sessions/{id}} would show it. */
    public JsonNode session() {
        return session.summary();
    }

    public String status() {
        return session().path("status").asText();
    }

    public Account account() {
        JsonNode summary = session();
        return new Account(
                summary.get("cash").decimalValue(),
                summary.get("equity").decimalValue(),
                summary.get("pnl").decimalValue(),
                summary.get("currency").asText());
    }

    /**
     * Every order so far, such as {@code buy 10 YES of 20°C at 42: filled}, {@code mint 5 of 20°C: filled}, {@code buy
     * 1000 EUR_USD at market: filled} or {@code sell 1000 EUR_USD at stopLoss 1.098: open}.
     */
    public List<String> orders() {
        return history(HistoryStore.Kind.ORDERS).stream()
                .map(ScenarioLines::order)
                .toList();
    }

    /** Every fill so far, such as {@code buy 10 YES of 20°C at 41} or {@code sell 1000 EUR_USD at 1.098 by stopLoss}. */
    public List<String> fills() {
        return history(HistoryStore.Kind.FILLS).stream()
                .map(ScenarioLines::fill)
                .toList();
    }

    /** What is held, at its average price, such as {@code 10 YES of 20°C at 41} or {@code long 1000 EUR_USD at 1.1}. */
    public List<String> positions() {
        return session()
                .path("positions")
                .valueStream()
                .flatMap(ScenarioLines::position)
                .toList();
    }

    /** A portfolio's events so far, with their profit, such as {@code paris: settled, -4.2}. */
    public List<String> events() {
        return session.events().stream().map(ScenarioLines::event).toList();
    }

    /** The markets of the event that the steps are about. */
    public List<String> markets() {
        return current().markets().stream().map(Market::marketId).toList();
    }

    public List<String> logs() {
        return history(HistoryStore.Kind.LOGS).stream()
                .map(line -> line.get("message").asText())
                .toList();
    }

    /** Each time that the strategy threw or broke a limit: the cause and its place, and then the stack. */
    public List<String> crashes() {
        return session.crashes();
    }

    /** As the API would list it. */
    public List<JsonNode> history(HistoryStore.Kind kind) {
        return session.history(kind);
    }

    /** What the session has subscribed to: {@code book}, {@code closure}, {@code events}, {@code prices}, {@code weather}. */
    public List<String> subscriptions() {
        return feeds.kinds();
    }

    public static Level level(double cents, double shares) {
        return new Level(Micros.ofCents(BigDecimal.valueOf(cents)), Micros.of(BigDecimal.valueOf(shares)));
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            try {
                session.close();
            } finally {
                Folders.delete(dataDir);
            }
        }
    }
}
