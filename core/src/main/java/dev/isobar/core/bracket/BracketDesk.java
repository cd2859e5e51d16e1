package dev.isobar.core.bracket;

import dev.isobar.core.Micros;
import dev.isobar.core.gateway.VenueLink;
import dev.isobar.core.gateway.VenueReport;
import dev.isobar.core.market.Book;
import dev.isobar.core.market.Market;
import dev.isobar.core.market.TemperatureEvent;
import dev.isobar.core.order.Intent;
import dev.isobar.core.order.Order;
import dev.isobar.core.order.Position;
import dev.isobar.core.session.Desk;
import dev.isobar.core.session.Floor;
import dev.isobar.core.session.Input;
import dev.isobar.core.session.Statement;
import dev.isobar.core.session.Subscriptions;
import dev.isobar.core.strategy.BracketOps;
import dev.isobar.core.strategy.Callback;
import dev.isobar.core.strategy.Manifest;
import dev.isobar.core.weather.ForecastError;
import dev.isobar.core.weather.Weather;
import dev.isobar.core.weather.WeatherParams;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Trades the markets of one temperature event. */
public final class BracketDesk implements Desk, BracketOps {

    private final Floor floor;
    private final Board board;
    private final Ledger ledger;
    private final Blotter blotter;
    private final OrderEntry entry;
    private final Broker broker;

    private final Outlook outlook;

    private Manifest manifest = Manifest.NOTHING;
    private @Nullable BracketDesk understudy;

    private BracketDesk(Floor floor, TemperatureEvent event, Broker.Factory brokers, BracketState state) {
        this.floor = floor;
        this.board = new Board(event, state.markets());
        this.ledger = new Ledger(floor, board, state.ledger());
        this.blotter = new Blotter(floor, board, ledger, state.blotter());

        this.broker = brokers.open(floor, board, ledger, blotter, state);
        this.outlook = new Outlook(floor, event);
        this.entry = new OrderEntry(floor, blotter, new Admission(floor, board, blotter), broker, state.orderCount());
    }

    /** A desk whose orders are matched against the feed and go nowhere else. */
    public static Desk.Factory simulated(TemperatureEvent event, BigDecimal cash, FillModel fills) {
        return factory(event, cash, SimulatedBroker.factory(fills));
    }

    /** A desk whose orders go to Polymarket. */
    public static Desk.Factory live(TemperatureEvent event, BigDecimal cash, LiveSetup setup) {
        return factory(event, cash, LiveBroker.factory(setup));
    }

    private static Desk.Factory factory(TemperatureEvent event, BigDecimal cash, Broker.Factory brokers) {
        return (floor, saved) -> new BracketDesk(
                floor, event, brokers, saved == null ? BracketState.opening(event, cash) : (BracketState) saved);
    }

    @Override
    public @Nullable VenueLink venueLink() {
        return broker.link();
    }

    @Override
    public void apply(VenueReport report) {
        broker.apply(report);
    }

    @Override
    public boolean isReconciled() {
        return broker.isReconciled();
    }

    @Override
    public @Nullable String takeDiscrepancy() {
        return broker.takeDiscrepancy();
    }

    @Override
    public BracketOps brackets() {
        return floor.unsaved().view() instanceof BracketView earlier ? earlier.inPlaceOf(this) : this;
    }

    @Override
    public View view() {
        return BracketView.of(this, floor.nowMs());
    }

    @Override
    public Desk beginRehearsal(Floor stage) {
        understudy = new BracketDesk(
                stage,
                board.event(),
                SimulatedBroker.factory(FillModel.IDEAL),
                BracketState.opening(board.event(), BigDecimal.ZERO));
        return understudy;
    }

    @Override
    public void endRehearsal() {
        understudy = null;
    }

    @Override
    public List<Callback> introductions() {
        return List.of(new Callback.MarketsReady(
                IntStream.range(0, board.count()).mapToObj(board::market).toList()));
    }

    @Override
    public void follow(Manifest wanted, WeatherParams params) {
        manifest = wanted;
        floor.agenda().dropTicks();
        for (int bracket = 0; bracket < board.count(); bracket++) {
            if (board.book(bracket).isLive()) {
                postBookTick(bracket);
            }
        }
        outlook.follow(manifest.forecasts(), params);
    }

    /** A strategy that did not ask for books still has them fetched for its broker, from its first order on. */
    @Override
    public Subscriptions subscriptions() {
        return new Subscriptions.Brackets(
                manifest.book() || blotter.count() > 0 || (manifest.weather() && entry.orderCount() > 0),
                manifest.forecasts());
    }

    @Override
    public void apply(Input.News news) {
        switch (news) {
            case Input.BookChanged(int bracket, Book book) -> {
                if (!board.isResolved(bracket)) {
                    board.setBook(bracket, book);
                    broker.bookChanged(bracket);
                    postBookTick(bracket);
                }
            }
            case Input.Traded trade -> broker.traded(trade);
            case Input.Quoted _ -> {}
            case Input.TickSizeChanged(int bracket, long tickMicros) -> board.setTick(bracket, tickMicros);
            case Input.Resolved(int bracket, long payoutMicros) -> resolve(bracket, payoutMicros);
            case Input.Forecast forecast -> outlook.take(forecast);
            case Input.Observed report -> outlook.take(report);
            case Input.PastErrors(List<ForecastError> errors) -> outlook.learn(errors);
        }
    }

    private void resolve(int bracket, long payoutMicros) {
        if (board.isResolved(bracket)) {
            return;
        }
        withdraw(order -> board.indexOf(order.intent().marketId()) == bracket, "the market has resolved");
        if (payoutMicros == Micros.ONE) {
            outlook.score(bracket);
        }
        board.resolve(bracket, payoutMicros);
        broker.payOut(bracket);
        floor.agenda().withdrawTick(bracket);
    }

    @Override
    public void endBatch() {
        outlook.postTickIfChanged();
    }

    private void postBookTick(int bracket) {
        if (manifest.book()) {
            floor.agenda().postTick(bracket, new Callback.BookTick(bracket));
        }
    }

    public Market market(int bracket) {
        return board.market(bracket);
    }

    /** The outlook as the strategy sees it, or null if it has none. */
    public @Nullable Weather weather() {
        return outlook.current();
    }

    public WeatherParams weatherParams() {
        return outlook.params();
    }

    @Override
    public String submit(Intent intent) {
        return entry.submit(intent);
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
        return manifest.book()
                && IntStream.range(0, board.count())
                        .anyMatch(bracket -> !board.isResolved(bracket)
                                && board.markMicros(bracket) != Board.UNKNOWN
                                && board.book(bracket).status() == Book.Status.UNSEEN);
    }

    @Override
    public void commitTurn(@Nullable String refusal) {
        entry.commit(refusal);
    }

    @Override
    public void abortTurn() {
        entry.abort();
    }

    @Override
    public void clockSetBack() {
        broker.clockSetBack();
    }

    @Override
    public void cancelAll(String reason) {
        withdraw(_ -> true, reason);
    }

    private void withdraw(Predicate<Order> chosen, String reason) {
        blotter.tickets().stream()
                .filter(ticket -> chosen.test(ticket.order()))
                .forEach(ticket -> broker.withdraw(ticket, reason));
        broker.withdrawConversions(chosen, reason);
    }

    @Override
    public long nextDueMs() {
        return broker.nextDueMs();
    }

    @Override
    public void runDue() {
        broker.runDue();
    }

    @Override
    public boolean awaitsVenue() {
        return broker.awaitsVenue();
    }

    @Override
    public boolean awaitsPayout() {
        return ledger.holdsShares();
    }

    @Override
    public boolean holdsAnything() {
        return awaitsPayout() || broker.watchesFailedTrades();
    }

    @Override
    public boolean isSettled() {
        return board.isAllResolved();
    }

    @Override
    public int bracketCount() {
        return board.count();
    }

    @Override
    public Book book(int bracket) {
        return (understudy == null ? board : understudy.board).book(bracket);
    }

    @Override
    public long cashMicros() {
        return ledger.cashMicros();
    }

    @Override
    public long availableCashMicros() {
        return blotter.availableCashMicros();
    }

    @Override
    public long equityMicros() {
        return ledger.equityMicros();
    }

    @Override
    public List<Position> positions() {
        return ledger.positions();
    }

    @Override
    public List<Order> openOrders() {
        return blotter.openOrders();
    }

    @Override
    public Statement statement() {
        return new Statement.Brackets(
                Micros.toDecimal(cashMicros()), Micros.toDecimal(equityMicros()), positions(), openOrders());
    }

    @Override
    public Desk.State state() {
        Broker.State ofBroker = broker.state();
        return new BracketState(
                entry.orderCount(),
                board.state(),
                ledger.state(),
                blotter.state(),
                ofBroker instanceof SimulatedBroker.Slots slots ? slots : null,
                ofBroker instanceof LiveBroker.Saved live ? live : null);
    }
}
