package dev.isobar.core.prediction;

import static java.util.Objects.requireNonNull;

import dev.isobar.core.Micros;
import dev.isobar.core.account.Statement;
import dev.isobar.core.bracket.FillModel;
import dev.isobar.core.gateway.LiveBroker;
import dev.isobar.core.market.Event;
import dev.isobar.core.order.Order;
import dev.isobar.core.risk.Permission;
import dev.isobar.core.session.Desk;
import dev.isobar.core.session.Input;
import dev.isobar.core.session.MarketFollower;
import dev.isobar.core.session.SessionContext;
import dev.isobar.core.session.SessionEvent;
import dev.isobar.core.session.Subscriptions;
import dev.isobar.core.strategy.Callback;
import dev.isobar.core.strategy.Manifest;
import dev.isobar.core.strategy.PredictionOps;
import dev.isobar.core.weather.Forecaster;
import dev.isobar.core.weather.TemperatureQuestion;
import dev.isobar.core.weather.WeatherModelKind;
import dev.isobar.core.weather.WeatherParams;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Trades the markets of one event, or of a portfolio's changing set of events, on one account. */
public final class PredictionDesk implements Desk.ForEvents {

    private final SessionContext context;
    private final Ledger ledger;
    private final EventSet events;
    private final @Nullable PolymarketAccount live;
    private final PredictionBroker.Factory brokers;
    private final Function<String, Forecaster> forecasters;
    private final PredictionOrderEntry entry;
    private final PredictionAccountView accountView;

    /** Null in a portfolio. */
    private final @Nullable EventDesk sole;

    private final List<EventDesk> withWeatherNews = new ArrayList<>(0);
    private final Warnings warnings;
    private WeatherParams weatherParams = WeatherParams.DEFAULTS;
    private @Nullable WeatherModelKind keptWeatherModel;
    private long eventCount;

    /** Not part of the state: the caller repeats it after a restart. */
    private boolean expectsMore;

    private PredictionDesk(
            SessionContext context,
            Input.@Nullable ListedEvent soleEvent,
            FillModel fills,
            @Nullable PolymarketSetup setup,
            Function<String, Forecaster> forecasters,
            PredictionState state) {
        this.forecasters = forecasters;
        this.context = context;
        this.warnings = new Warnings(context);
        this.events = new EventSet(soleEvent == null);
        this.ledger = new Ledger(context, state.ledger());
        this.live = setup == null ? null : new PolymarketAccount(context, ledger, setup, state.live());
        this.brokers = live == null ? SimulatedPredictionBroker.factory(fills) : live;
        this.entry = new PredictionOrderEntry(context, events, soleEvent == null, state.orderCount());
        this.accountView = new PredictionAccountView(
                context,
                ledger,
                events,
                entry,
                soleEvent == null ? null : soleEvent.event().slug());
        this.eventCount = state.eventCount();
        this.keptWeatherModel = state.weatherModel();
        this.expectsMore = soleEvent == null;
        if (soleEvent == null) {
            this.sole = null;
            state.events().forEach(saved -> open(requireNonNull(saved.listed()), saved));
        } else {
            this.sole = open(
                    soleEvent,
                    state.events().isEmpty()
                            ? EventState.opening(++eventCount, soleEvent.event())
                            : state.events().getFirst());
        }
        if (live != null) {
            live.beginWatchingBalances();
        }
    }

    /** A desk whose orders are matched against the feed and go nowhere else. */
    public static Desk.Factory simulated(Event event, BigDecimal cash, FillModel fills) {
        return simulated(event, cash, fills, Forecaster.AFRESH);
    }

    public static Desk.Factory simulated(Event event, BigDecimal cash, FillModel fills, Forecaster forecaster) {
        return factory(new Input.ListedEvent(event, List.of(), List.of()), cash, fills, null, _ -> forecaster);
    }

    /** The same, for the events that {@link Input.Listed} brings. */
    public static Desk.Factory simulatedPortfolio(BigDecimal cash, FillModel fills) {
        return simulatedPortfolio(cash, fills, _ -> Forecaster.AFRESH);
    }

    /** {@code forecasters} is asked for each event as it joins, by slug. */
    public static Desk.Factory simulatedPortfolio(
            BigDecimal cash, FillModel fills, Function<String, Forecaster> forecasters) {
        return factory(null, cash, fills, null, forecasters);
    }

    /** A desk whose orders go to Polymarket. */
    public static Desk.Factory onPolymarket(Event event, BigDecimal cash, PolymarketSetup setup) {
        return factory(
                new Input.ListedEvent(event, setup.contracts(), List.of()),
                cash,
                FillModel.IDEAL,
                setup,
                _ -> Forecaster.AFRESH);
    }

    /** The same, for the events that {@link Input.Listed} brings, each with its own contracts. */
    public static Desk.Factory portfolioOnPolymarket(BigDecimal cash, PolymarketSetup setup) {
        return factory(null, cash, FillModel.IDEAL, setup, _ -> Forecaster.AFRESH);
    }

    private static Desk.Factory factory(
            Input.@Nullable ListedEvent sole,
            BigDecimal cash,
            FillModel fills,
            @Nullable PolymarketSetup setup,
            Function<String, Forecaster> forecasters) {
        return (context, saved) -> new PredictionDesk(
                context,
                sole,
                fills,
                setup,
                forecasters,
                saved == null ? PredictionState.opening(cash) : (PredictionState) saved);
    }

    private EventDesk open(Input.ListedEvent listed, EventState state) {
        EventDesk event = new EventDesk(
                context,
                events,
                ledger,
                brokers,
                forecasters.apply(listed.event().slug()),
                listed,
                state);
        events.add(event);
        return event;
    }

    @Override
    public @Nullable LiveBroker liveBroker() {
        return live;
    }

    @Override
    public PredictionOps predictions() {
        return accountView;
    }

    @Override
    public Snapshot snapshot(@Nullable Callback running) {
        return accountView.snapshot(running);
    }

    @Override
    public MarketFollower beginBackfill(SessionContext past) {
        List<EventState> known = announced()
                .map(event -> EventState.opening(event.number(), event.event()).describedAs(event.listed()))
                .toList();
        PredictionDesk pastDesk = new PredictionDesk(
                past,
                sole == null ? null : sole.listed(),
                FillModel.IDEAL,
                null,
                _ -> Forecaster.AFRESH,
                PredictionState.opening(BigDecimal.ZERO).with(known));

        accountView.showBackfill(pastDesk.events);
        return pastDesk;
    }

    @Override
    public void endBackfill() {
        accountView.showBackfill(null);
    }

    @Override
    public List<Callback> introductions() {
        return (sole == null ? announced() : Stream.of(sole))
                .<Callback>map(event -> new Callback.MarketsReady(event.slug()))
                .toList();
    }

    /** The events that the strategy's checkpoint takes to be open. Notices that are still to come tell it the rest. */
    private Stream<EventDesk> announced() {
        return events.stream()
                .filter(event -> !context.callbacks().holds(new Callback.EventAdded(event.slug()))
                        && (!event.isSettled() || context.callbacks().holds(new Callback.EventSettled(event.slug()))));
    }

    @Override
    public void follow(Manifest wanted, WeatherParams params) {
        weatherParams = params;
        if (wanted.weather()) {
            keepWeatherModel(params.model());
        }
        context.callbacks().dropTicks();
        events.follow(wanted, params);
        if (wanted.weather() && sole != null && !(sole.event().question() instanceof TemperatureQuestion)) {
            warnings.warn(sole.slug() + " is not about a temperature, so the strategy gets no weather");
        }
    }

    @Override
    public Subscriptions subscriptions() {
        return events.subscriptions();
    }

    @Override
    public void apply(Input.News news) {
        switch (news) {
            case Input.OfEvent(String _, Input.Warned warning) -> apply(warning);
            case Input.OfEvent(String slug, Input.News bare) -> apply(events.get(slug), bare);
            case Input.Listed listed -> take(listed);
            case Input.Warned(String _, String message) -> warnings.warn(message);
            default -> apply(sole, news);
        }
    }

    /** News can outlast its event, which may have settled and left meanwhile. */
    private void apply(@Nullable EventDesk event, Input.News news) {
        if (event == null) {
            return;
        }
        if (news instanceof Input.BookChanged) {
            // Nearly all news is of books, and need not touch the weather.
            event.apply(news);
        } else {
            boolean had = event.hasWeatherNews();
            event.apply(news);
            if (!had && event.hasWeatherNews()) {
                withWeatherNews.add(event);
            }
        }
    }

    private void take(Input.Listed listed) {
        if (sole != null) {
            return;
        }
        new TreeMap<>(listed.skipped())
                .forEach((slug, reason) -> warnings.warn(
                        events.get(slug) == null
                                ? "Skipped " + slug + ": " + reason
                                : slug + " stays open, but is no longer listed as it was: " + reason));
        for (Input.ListedEvent joining : listed.events()) {
            Event event = joining.event();
            if (events.get(event.slug()) == null) {
                context.emit(new SessionEvent.EventAdded(event, ++eventCount));
                context.callbacks().postNotice(new Callback.EventAdded(event.slug()));

                EventDesk opened = open(joining, EventState.opening(eventCount, event));
                joining.resolved().forEach(opened::apply);
                opened.follow(events.manifest(), weatherParams);
            }
        }
        expectsMore = !listed.last();
    }

    @Override
    public void endBatch() {
        if (!withWeatherNews.isEmpty()) {
            withWeatherNews.forEach(EventDesk::endBatch);
            withWeatherNews.clear();
        }
    }

    @Override
    public void releaseSettled() {
        if (sole != null || events.resolved().isEmpty()) {
            return;
        }
        for (EventDesk event : List.copyOf(events.resolved())) {
            if (event.isSettled()
                    && !event.awaitsVenue()
                    && !event.holdsAnything()
                    && !context.callbacks().holdsNoticeOf(event.slug())) {
                event.close();
                events.remove(event);
                context.unsaved()
                        .forget(call -> call instanceof PredictionOrderCall(Order order)
                                && event.slug().equals(order.event()));
                context.emit(new SessionEvent.EventReleased(event.slug(), event.pnlMicros()));
            }
        }
    }

    /** Those that are open, and those that have settled but are not yet done with, in the order in which they joined. */
    public List<EventDesk> events() {
        return events.stream().toList();
    }

    public @Nullable EventDesk event(String slug) {
        return events.get(slug);
    }

    /** How many events have a market left to resolve. */
    public int openEventCount() {
        return events.unresolvedCount();
    }

    @Override
    public @Nullable WeatherModelKind keptWeatherModel() {
        return keptWeatherModel;
    }

    @Override
    public void keepWeatherModel(WeatherModelKind model) {
        keptWeatherModel = Objects.requireNonNullElse(keptWeatherModel, model);
    }

    public WeatherParams weatherParams() {
        return weatherParams;
    }

    @Override
    public boolean hasStagedIntents() {
        return entry.hasStaged();
    }

    @Override
    public boolean hasStagedOrders(boolean refused) {
        return !refused && entry.hasStagedOrders();
    }

    @Override
    public boolean lacksPrices() {
        return events.manifest().book() && events.stream().anyMatch(EventDesk::lacksPrices);
    }

    @Override
    public void commitTurn(Permission permission) {
        entry.commit(permission);
    }

    @Override
    public void abortTurn() {
        entry.abort();
    }

    @Override
    public void clockSetBack() {
        events.stream().forEach(EventDesk::clockSetBack);
    }

    @Override
    public void cancelAll(String reason) {
        events.withOrders().forEach(event -> event.withdraw(_ -> true, reason));
    }

    @Override
    public void cancelOpening(String reason) {
        events.withOrders()
                .forEach(event -> event.withdraw(order -> !PredictionOrderCall.reduces(order.intent()), reason));
    }

    @Override
    public long nextDueMs() {
        return events.nextDueMs();
    }

    @Override
    public void runDue() {
        events.dueBy(context.nowMs()).forEach(EventDesk::runDue);
    }

    @Override
    public boolean awaitsVenue() {
        return events.stream().anyMatch(EventDesk::awaitsVenue);
    }

    @Override
    public boolean holdsAnything() {
        return events.stream().anyMatch(EventDesk::holdsAnything);
    }

    @Override
    public boolean hasResolved() {
        return !expectsMore && events.unresolvedCount() == 0;
    }

    @Override
    public boolean isSettled() {
        return hasResolved()
                && events.stream()
                        .allMatch(event -> event.isSettled()
                                && !context.callbacks().holds(new Callback.EventSettled(event.slug())));
    }

    public long cashMicros() {
        return ledger.cashMicros();
    }

    /** The net cash paid for the shares held, plus what the open buys could cost. It visits every event. */
    public long exposureMicros() {
        return events.exposureMicros();
    }

    @Override
    public long equityMicros() {
        return accountView.presentEquityMicros();
    }

    @Override
    public Statement statement() {
        return new Statement.Predictions(
                Micros.toDecimal(cashMicros()),
                Micros.toDecimal(equityMicros()),
                accountView.positions(),
                events.stream().flatMap(event -> event.openOrders().stream()).toList());
    }

    @Override
    public Desk.State state() {
        return accountState()
                .with(events.stream()
                        .map(event -> sole == null ? event.state().describedAs(event.listed()) : event.state())
                        .toList());
    }

    /** Without the events, for a store that keeps each apart. */
    public PredictionState accountState() {
        return new PredictionState(
                entry.orderCount(),
                eventCount,
                ledger.state(),
                List.of(),
                live == null ? null : live.state(),
                keptWeatherModel);
    }
}
