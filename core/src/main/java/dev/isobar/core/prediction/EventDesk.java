package dev.isobar.core.prediction;

import dev.isobar.core.Micros;
import dev.isobar.core.account.Position;
import dev.isobar.core.market.Book;
import dev.isobar.core.market.Event;
import dev.isobar.core.order.Intent;
import dev.isobar.core.order.Order;
import dev.isobar.core.risk.Permission;
import dev.isobar.core.session.Input;
import dev.isobar.core.session.SessionContext;
import dev.isobar.core.session.SessionEvent;
import dev.isobar.core.strategy.Callback;
import dev.isobar.core.strategy.EventView;
import dev.isobar.core.strategy.Manifest;
import dev.isobar.core.weather.ForecastError;
import dev.isobar.core.weather.Forecaster;
import dev.isobar.core.weather.TemperatureQuestion;
import dev.isobar.core.weather.Weather;
import dev.isobar.core.weather.WeatherParams;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One event of a session: its books, shares, orders and weather. Cash and limits are the session's. Whatever changes it
 * ends by telling the {@link EventSet}, so that no step costs more for the events that it leaves alone.
 */
public final class EventDesk implements EventView {
    /** Kept here to spare each tick a look-up. */
    final EventSet.Entry entry = new EventSet.Entry(this);

    private final SessionContext context;
    private final EventSet all;
    private final long number;
    private final Input.ListedEvent listed;
    private final MarketBoard board;
    private final Holdings holdings;
    private final Blotter blotter;
    private final OrderChecks checks;
    private final PredictionBroker broker;
    private final Callback[] bookTicks;

    /** Empty unless the event is about a temperature. */
    private final Optional<WeatherTracker> weather;

    private boolean ordered;
    private boolean settled;
    private boolean unstored = true;

    /** A bit for each market that may have shares or an order. Past 64 markets they share bits, which only costs time. */
    private long marketsAtStake;

    EventDesk(
            SessionContext context,
            EventSet all,
            Ledger ledger,
            PredictionBroker.Factory brokers,
            Forecaster forecaster,
            Input.ListedEvent listed,
            EventState state) {
        Event event = listed.event();
        this.context = context;
        this.all = all;
        this.number = state.number();
        this.listed = listed;
        this.board = new MarketBoard(event, state.markets());
        this.holdings = new Holdings(context, board, ledger, state.holdings());
        this.blotter = new Blotter(context, board, ledger, holdings, state.working());
        this.checks = new OrderChecks(context, board, ledger, blotter, all);
        this.broker = brokers.open(
                new PredictionBroker.Parts(context, board, holdings, blotter, listed.contracts(), this::changed),
                state);
        this.bookTicks = IntStream.range(0, board.count())
                .mapToObj(marketIndex -> new Callback.BookTick(event.slug(), marketIndex))
                .toArray(Callback[]::new);
        this.weather = event.question() instanceof TemperatureQuestion question
                ? Optional.of(new WeatherTracker(context, event.slug(), question, forecaster))
                : Optional.empty();
        this.ordered = state.ordered();
        this.settled = state.settled();
    }

    void follow(Manifest manifest, WeatherParams params) {
        for (int marketIndex = 0; marketIndex < board.count(); marketIndex++) {
            if (board.book(marketIndex).isLive()) {
                postBookTick(marketIndex);
            }
        }
        if (!board.isAllResolved()) {
            weather.ifPresent(tracker -> tracker.follow(manifest.forecasts(), params));
        }
        all.changed(this);
    }

    void apply(Input.News news) {
        switch (news) {
            case Input.BookChanged(int marketIndex, Book book) -> {
                setBook(marketIndex, book);
                // Most ticks are of markets in which nothing is at stake, and change none of the sums.
                if (!isAtStake(marketIndex)) {
                    all.revised(this);
                    return;
                }
            }
            case Input.DataEnded _ ->
                IntStream.range(0, board.count())
                        .forEach(marketIndex -> board.setBook(marketIndex, Book.stale(context.nowMs())));
            case Input.Traded trade -> {
                unstored |= blotter.count() > 0;
                broker.traded(trade);
            }
            case Input.TickSizeChanged(int marketIndex, long tickMicros) -> {
                unstored = true;
                board.setTick(marketIndex, tickMicros);
            }
            case Input.VolumeChanged(int marketIndex, BigDecimal volumeUsd) -> board.setVolume(marketIndex, volumeUsd);
            case Input.Resolved(int marketIndex, long payoutMicros) -> resolve(marketIndex, payoutMicros);
            case Input.Forecast forecast -> weather.ifPresent(tracker -> tracker.take(forecast));
            case Input.Observed report -> weather.ifPresent(tracker -> tracker.take(report));
            case Input.PastErrors(List<ForecastError> errors) -> weather.ifPresent(tracker -> tracker.learn(errors));
            case Input.Quoted _,
                    Input.FinancingListed _,
                    Input.OfEvent _,
                    Input.Listed _,
                    Input.Warned _,
                    Input.Signalled _ -> {}
        }
        all.changed(this);
    }

    private void setBook(int marketIndex, Book book) {
        if (!board.isResolved(marketIndex)) {
            // After a restart a mark matters only where something is at stake, or to show that a book is to be awaited.
            unstored |=
                    isAtStake(marketIndex) || (book.isLive() && board.markMicros(marketIndex) == MarketBoard.UNKNOWN);
            board.setBook(marketIndex, book);
            if (isAtStake(marketIndex)) {
                broker.bookChanged(marketIndex);
            }
            postBookTick(marketIndex);
        }
    }

    private void postBookTick(int marketIndex) {
        if (all.manifest().book()) {
            Callback tick = bookTicks[marketIndex];
            context.callbacks().postTick(tick, tick);
        }
    }

    private void resolve(int marketIndex, long payoutMicros) {
        if (board.isResolved(marketIndex)) {
            return;
        }
        withdrawNow(order -> board.indexOf(order.intent().marketId()) == marketIndex, "the market has resolved");
        if (payoutMicros == Micros.ONE) {
            weather.ifPresent(tracker -> tracker.score(marketIndex));
        }
        board.resolve(marketIndex, payoutMicros);
        broker.payOut(marketIndex);
        context.callbacks().withdrawTick(bookTicks[marketIndex]);
        if (board.isAllResolved()) {
            weather.ifPresent(WeatherTracker::stop);
        }
        changed();
    }

    /** Whether it has news for a weather tick, which {@link #endBatch} posts. */
    boolean hasWeatherNews() {
        return weather.isPresent() && weather.get().hasChanged();
    }

    void endBatch() {
        weather.ifPresent(WeatherTracker::postTickIfChanged);
        all.changed(this);
    }

    /** The market's rules, the account and the limits. An order that passes counts against the order rate. */
    OrderChecks.Verdict judge(Intent.Placement intent) {
        return broker.permission(intent.marketId()) instanceof Permission.Denied(String reason)
                ? new OrderChecks.Denied(reason)
                : checks.judge(intent);
    }

    /** Takes a pending order that has been admitted. */
    void place(Order order) {
        if (order.intent() instanceof Intent.Limit) {
            broker.place(blotter.enter(order));
        } else {
            broker.convert(order);
        }
        noteOrdered();
    }

    void noteOrdered() {
        ordered = true;
        changed();
    }

    /** The strategy's own cancel. */
    void cancel(Intent.Cancel cancel) {
        if (blotter.openOrders().stream().anyMatch(cancel::matches)) {
            blotter.tickets().stream()
                    .filter(ticket -> cancel.matches(ticket.order()))
                    .forEach(broker::cancel);
            broker.withdrawConversions(cancel::matches, "cancelled by the strategy");
            changed();
        }
    }

    void withdraw(Predicate<Order> chosen, String reason) {
        if (blotter.count() > 0) {
            withdrawNow(chosen, reason);
            changed();
        }
    }

    private void withdrawNow(Predicate<Order> chosen, String reason) {
        blotter.tickets().stream()
                .filter(ticket -> chosen.test(ticket.order()))
                .forEach(ticket -> broker.withdraw(ticket, reason));
        broker.withdrawConversions(chosen, reason);
    }

    long nextDueMs() {
        return broker.nextDueMs();
    }

    void runDue() {
        broker.runDue();
        changed();
    }

    void clockSetBack() {
        broker.clockSetBack();
        changed();
    }

    /** For a change of what is stored. It may be the one that leaves nothing more to pay out. */
    void changed() {
        unstored = true;
        marketsAtStake = 0;
        holdings.positions().forEach(position -> marketsAtStake |= bitOf(position.index()));
        for (int marketIndex = 0; marketIndex < board.count(); marketIndex++) {
            marketsAtStake |= blotter.hasOrderIn(marketIndex) ? bitOf(marketIndex) : 0;
        }

        if (!settled && board.isAllResolved() && !hasStake() && !broker.hasUnconfirmedTrades()) {
            settled = true;
            context.emit(new SessionEvent.EventSettled(slug(), pnlMicros()));
            context.callbacks().postNotice(new Callback.EventSettled(slug()));
        }
        all.changed(this);
    }

    boolean lacksPrices() {
        return IntStream.range(0, board.count())
                .anyMatch(marketIndex -> !board.isResolved(marketIndex)
                        && board.markMicros(marketIndex) != MarketBoard.UNKNOWN
                        && board.book(marketIndex).status() == Book.Status.UNSEEN);
    }

    /** A strategy that did not ask for books still has them fetched for its broker, from its first order on. */
    boolean needsBooks(Manifest manifest) {
        return manifest.book() || blotter.count() > 0 || (manifest.weather() && ordered);
    }

    private boolean isAtStake(int marketIndex) {
        return (marketsAtStake & bitOf(marketIndex)) != 0;
    }

    private static long bitOf(int marketIndex) {
        return 1L << (marketIndex % Long.SIZE);
    }

    private boolean hasStake() {
        return holdings.holdsShares() || blotter.count() > 0;
    }

    boolean awaitsVenue() {
        return broker.awaitsVenue();
    }

    boolean holdsAnything() {
        return holdings.holdsShares() || broker.watchesFailedTrades();
    }

    /** The session lets the event go. */
    void close() {
        broker.close();
    }

    boolean isResolved() {
        return board.isAllResolved();
    }

    /** Whether all its markets have been paid out. */
    public boolean isSettled() {
        return settled;
    }

    public String slug() {
        return listed.event().slug();
    }

    /** Counts from 1, in the order in which events joined the session. */
    public long number() {
        return number;
    }

    /** As it was when it joined. */
    public Input.ListedEvent listed() {
        return listed;
    }

    @Override
    public Event event() {
        return board.event();
    }

    @Override
    public @Nullable Long payoutMicros(int marketIndex) {
        return board.isResolved(marketIndex) ? board.payoutMicros(marketIndex) : null;
    }

    @Override
    public Book book(int marketIndex) {
        return board.book(marketIndex);
    }

    @Override
    public List<Position> positions() {
        return holdings.positions();
    }

    @Override
    public List<Order> openOrders() {
        return blotter.openOrders();
    }

    @Override
    public @Nullable Weather weather() {
        return weather.isPresent() ? weather.get().newest() : null;
    }

    int workingOrderCount() {
        return blotter.count();
    }

    long valueMicros() {
        return holdings.valueMicros();
    }

    /** Net of fees, with the shares that are still held at their marks. */
    public long pnlMicros() {
        return holdings.cashFlowMicros() + holdings.valueMicros();
    }

    /** The net cash paid for the shares held, plus what the open buys could cost. */
    public long exposureMicros() {
        return blotter.exposureMicros();
    }

    /** Whether {@link #state} has changed in a way that matters since this was last asked. */
    public boolean takeUnstored() {
        boolean was = unstored;
        unstored = false;
        return was;
    }

    /** Without the event's description, which never changes. */
    public EventState state() {

        PredictionBroker.State ofBroker = broker.state();
        return new EventState(
                number,
                null,
                board.state(),
                holdings.state(),
                blotter.openOrders(),
                ofBroker instanceof SimulatedPredictionBroker.Slots slots ? slots : null,
                ofBroker instanceof PolymarketBroker.Saved live ? live : null,
                ordered,
                settled);
    }
}
