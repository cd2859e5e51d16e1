package dev.isobar.core.bracket;

import dev.isobar.core.Micros;
import dev.isobar.core.gateway.VenueLink;
import dev.isobar.core.gateway.VenueReport;
import dev.isobar.core.market.Book;
import dev.isobar.core.market.Market;
import dev.isobar.core.market.TemperatureEvent;
import dev.isobar.core.order.Intent;
import dev.isobar.core.order.Order;
import dev.isobar.core.order.OrderStatus;
import dev.isobar.core.order.Position;
import dev.isobar.core.session.Desk;
import dev.isobar.core.session.Floor;
import dev.isobar.core.session.Input;
import dev.isobar.core.session.SessionEvent;
import dev.isobar.core.session.Statement;
import dev.isobar.core.session.Subscriptions;
import dev.isobar.core.strategy.BracketOps;
import dev.isobar.core.strategy.Callback;
import dev.isobar.core.strategy.Manifest;
import dev.isobar.core.weather.ForecastError;
import dev.isobar.core.weather.ForecastModel;
import dev.isobar.core.weather.Weather;
import dev.isobar.core.weather.WeatherLog;
import dev.isobar.core.weather.WeatherParams;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Trades the markets of one temperature event. */
public final class BracketDesk implements Desk, BracketOps {
    private static final Object WEATHER = "weather";

    private record Staged(String orderId, Intent intent) {}

    private final Floor floor;
    private final Board board;
    private final Ledger ledger;
    private final Blotter blotter;
    private final Admission admission;
    private final Broker broker;

    /** The same broker, if the desk is live. */
    private final @Nullable LiveBroker live;

    private final WeatherLog weatherLog;
    private final List<Staged> staged = new ArrayList<>(0);
    private Manifest manifest = Manifest.NOTHING;
    private WeatherParams weatherParams = WeatherParams.DEFAULTS;
    private @Nullable BracketDesk understudy;
    private boolean awaitsPastErrors;
    private boolean weatherChanged;
    private long orderCount;
    private long stagedOrderCount;

    private BracketDesk(Floor floor, TemperatureEvent event, FillModel fills, BracketState state) {
        this(floor, event, fills, null, state);
    }

    private BracketDesk(
            Floor floor, TemperatureEvent event, FillModel fills, @Nullable LiveSetup setup, BracketState state) {
        this.floor = floor;
        this.board = new Board(event, state.markets());
        this.ledger = new Ledger(floor, board, state.ledger());
        this.blotter = new Blotter(floor, board, ledger, state.blotter());
        this.admission = new Admission(floor, board, blotter);
        this.live = setup == null ? null : new LiveBroker(floor, board, ledger, blotter, setup, state.live());
        this.broker = live != null ? live : new SimulatedBroker(floor, board, blotter, fills, state.simulated());
        this.weatherLog = new WeatherLog(event);
        this.orderCount = state.orderCount();
    }

    /** A desk whose orders are matched against the feed and go nowhere else. */
    public static Desk.Factory simulated(TemperatureEvent event, BigDecimal cash, FillModel fills) {
        return (floor, saved) -> new BracketDesk(
                floor, event, fills, saved == null ? BracketState.opening(event, cash) : (BracketState) saved);
    }

    /** A desk whose orders go to Polymarket. */
    public static Desk.Factory live(TemperatureEvent event, BigDecimal cash, LiveSetup setup) {
        return (floor, saved) -> new BracketDesk(
                floor,
                event,
                FillModel.IDEAL,
                setup,
                saved == null ? BracketState.opening(event, cash) : (BracketState) saved);
    }

    @Override
    public @Nullable VenueLink venueLink() {
        return live == null ? null : live.link();
    }

    @Override
    public void apply(VenueReport report) {
        if (live != null) {
            live.apply(report);
        }
    }

    @Override
    public boolean isReconciled() {
        return live == null || live.isReconciled();
    }

    @Override
    public @Nullable String takeDiscrepancy() {
        return live == null ? null : live.takeDiscrepancy();
    }

    @Override
    public BracketOps brackets() {
        return this;
    }

    @Override
    public Desk beginRehearsal(Floor stage) {
        understudy = new BracketDesk(
                stage, board.event(), FillModel.IDEAL, BracketState.opening(board.event(), BigDecimal.ZERO));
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
        weatherParams = params;
        awaitsPastErrors = params.stationBias();
        if (awaitsPastErrors) {
            floor.emit(new SessionEvent.PastErrorsRequested(board.event().station()));
        }
        floor.agenda().dropTicks();
        for (int bracket = 0; bracket < board.count(); bracket++) {
            if (board.book(bracket).isLive()) {
                postBookTick(bracket);
            }
        }
        postWeatherTick();
    }

    /** A strategy that did not ask for books still has them fetched for its broker, from its first order on. */
    @Override
    public Subscriptions subscriptions() {
        return new Subscriptions.Brackets(
                manifest.book() || blotter.count() > 0 || (manifest.weather() && orderCount > 0), manifest.forecasts());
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
            case Input.Forecast(ForecastModel model, List<Double> maxima) -> {
                weatherLog.forecast(model, maxima, floor.nowMs());
                weatherChanged |= manifest.forecasts().contains(model);
            }
            case Input.PastErrors(List<ForecastError> errors) -> {
                weatherLog.learn(errors);
                awaitsPastErrors = false;
                weatherChanged = true;
            }
            case Input.Observed(long observedAtMs, double temperature) ->
                weatherChanged |= weatherLog.observe(observedAtMs, temperature, floor.nowMs());
        }
    }

    private void resolve(int bracket, long payoutMicros) {
        if (board.isResolved(bracket)) {
            return;
        }
        blotter.tickets().stream()
                .filter(ticket -> ticket.bracket() == bracket)
                .forEach(ticket -> broker.withdraw(ticket, "the market has resolved"));

        if (payoutMicros == Micros.ONE) {
            floor.emit(new SessionEvent.ForecastsScored(
                    board.event().station(), weatherLog.errors(bracket, floor.nowMs())));
        }
        board.resolve(bracket, payoutMicros);
        if (live == null) {
            ledger.payOut(bracket, payoutMicros);
        } else {
            live.withdrawConversions(
                    order -> board.indexOf(order.intent().marketId()) == bracket, "the market has resolved");
            live.payOutResolved();
        }
        floor.agenda().withdrawTick(bracket);
    }

    @Override
    public void endBatch() {
        if (weatherChanged) {
            postWeatherTick();
        }
    }

    private void postBookTick(int bracket) {
        if (manifest.book()) {
            floor.agenda().postTick(bracket, new Callback.BookTick(bracket));
        }
    }

    private void postWeatherTick() {
        weatherChanged = false;
        Weather weather = weather();
        if (weather != null) {
            floor.agenda().postTick(WEATHER, new Callback.WeatherTick(weather));
        }
    }

    public Market market(int bracket) {
        return board.market(bracket);
    }

    /** The outlook as the strategy sees it, or null if it has none. */
    public @Nullable Weather weather() {
        return awaitsPastErrors ? null : weatherLog.outlook(manifest.forecasts(), weatherParams, floor.nowMs());
    }

    public WeatherParams weatherParams() {
        return weatherParams;
    }

    @Override
    public String submit(Intent intent) {
        String orderId = switch (intent) {
            case Intent.Placement _ -> "o" + (orderCount + ++stagedOrderCount);
            case Intent.Cancel cancel -> Objects.requireNonNullElse(cancel.orderId(), "");
        };
        staged.add(new Staged(orderId, intent));
        return orderId;
    }

    @Override
    public boolean hasStagedIntents() {
        return !staged.isEmpty();
    }

    @Override
    public void commitTurn(@Nullable String refusal) {
        orderCount += stagedOrderCount;
        for (Staged next : staged) {
            switch (next.intent()) {
                case Intent.Placement placement -> {
                    String denial = refusal == null && live != null ? live.refusal(placement.marketId()) : refusal;
                    place(
                            next.orderId(),
                            placement,
                            denial == null ? admission.judge(placement) : new Admission.Denied(denial));
                }
                case Intent.Cancel cancel -> {
                    blotter.tickets().stream()
                            .filter(ticket -> cancel.matches(ticket.order()))
                            .forEach(broker::cancel);
                    if (live != null) {
                        live.withdrawConversions(cancel::matches, "cancelled by the strategy");
                    }
                }
            }
        }
        abortTurn();
    }

    private void place(String orderId, Intent.Placement asked, Admission.Verdict verdict) {
        long nowMs = floor.nowMs();
        switch (verdict) {
            case Admission.Denied(String reason) ->
                blotter.announce(new Order(orderId, asked, 0, OrderStatus.DENIED, reason, nowMs, nowMs));
            case Admission.Admitted(int _, Intent.Limit limit) ->
                broker.place(blotter.enter(new Order(orderId, limit, 0, OrderStatus.PENDING, null, nowMs, nowMs)));
            case Admission.Admitted(int _, Intent.Placement conversion)
            when live != null ->
                live.convert(new Order(orderId, conversion, 0, OrderStatus.PENDING, null, nowMs, nowMs));
            case Admission.Admitted(int bracket, Intent.Mint mint) -> {
                ledger.mint(bracket, Micros.of(mint.qty()), mint.reason());
                blotter.announce(done(orderId, mint));
            }
            case Admission.Admitted(int bracket, Intent.Merge merge) -> {
                ledger.merge(bracket, Micros.of(merge.qty()), merge.reason());
                blotter.announce(done(orderId, merge));
            }
        }
    }

    private Order done(String orderId, Intent.Placement intent) {
        return new Order(
                orderId, intent, Micros.of(intent.qty()), OrderStatus.FILLED, null, floor.nowMs(), floor.nowMs());
    }

    @Override
    public void abortTurn() {
        staged.clear();
        stagedOrderCount = 0;
    }

    @Override
    public void cancelAll(String reason) {
        blotter.tickets().forEach(ticket -> broker.withdraw(ticket, reason));
        if (live != null) {
            live.withdrawConversions(_ -> true, reason);
        }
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
        return new BracketState(
                orderCount,
                board.state(),
                ledger.state(),
                blotter.state(),
                broker.state() instanceof SimulatedBroker.Slots slots ? slots : null,
                live == null ? null : live.state());
    }
}
