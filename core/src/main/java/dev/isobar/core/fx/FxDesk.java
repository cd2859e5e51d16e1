package dev.isobar.core.fx;

import dev.isobar.core.Micros;
import dev.isobar.core.gateway.VenueLink;
import dev.isobar.core.gateway.VenueReport;
import dev.isobar.core.session.Desk;
import dev.isobar.core.session.Floor;
import dev.isobar.core.session.Input;
import dev.isobar.core.session.Statement;
import dev.isobar.core.session.Subscriptions;
import dev.isobar.core.strategy.Callback;
import dev.isobar.core.strategy.LogLevel;
import dev.isobar.core.strategy.Manifest;
import dev.isobar.core.weather.WeatherParams;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Trades currencies, on a simulated account or through a live gateway. */
public final class FxDesk implements Desk {
    private static final String BEING_CLOSED = "the session is closing its positions";

    private final Floor floor;
    private final FxSetup setup;
    private final Books books;
    private final Watchlist watchlist;
    private final Teller teller;
    private boolean closing;
    private boolean closingAtLossLimit;
    private long fillsCheckedForExcess = -1;

    private FxDesk(Floor floor, FxSetup setup, FxState state) {
        this.floor = floor;
        this.setup = setup;
        this.books = Books.open(floor, setup, state);
        this.watchlist = new Watchlist(setup);
        this.teller = new Teller(floor, setup, books, watchlist);
        this.closing = state.closing();
        this.closingAtLossLimit = state.closingAtLossLimit();
        books.ledger().holdings().forEach(holding -> watchlist.stream(holding.instrument()));
        books.blotter()
                .openOrders()
                .forEach(order -> watchlist.stream(order.terms().instrument()));
    }

    public static Desk.Factory factory(FxSetup setup) {
        return (floor, saved) -> new FxDesk(floor, setup, saved == null ? FxState.opening(setup) : (FxState) saved);
    }

    @Override
    public FxOps fx() {
        return teller;
    }

    @Override
    public void ask(long requestId, FxCall call) {
        teller.ask(requestId, call);
    }

    @Override
    public List<Callback> introductions() {
        return List.of(new Callback.AccountReady());
    }

    @Override
    public void follow(Manifest manifest, WeatherParams weatherParams) {
        watchlist.follow(manifest.instruments());
        closing &= manifest.instruments().isEmpty();
        floor.agenda().dropTicks();
        books.board().quotes().stream()
                .filter(quote -> books.board().isTradeable(quote.instrument()))
                .sorted(Comparator.comparing(Quote::instrument))
                .forEach(this::postTick);
    }

    @Override
    public Subscriptions subscriptions() {
        return watchlist.subscriptions();
    }

    @Override
    public @Nullable VenueLink venueLink() {
        return books.venue() instanceof LiveVenue live ? live.link() : null;
    }

    @Override
    public void apply(Input.News news) {
        if (news instanceof Input.Quoted(Quote quote, Candle candle)) {
            Listed listed = books.board().update(quote);
            if (candle != null) {
                listed.history().add(candle);
            } else if (setup.isBacktest()) {
                listed.history().add(quote.timeMs(), quote.midNanos());
            }
            postTick(quote);
        }
    }

    @Override
    public void apply(VenueReport report) {
        if (books.venue() instanceof LiveVenue live) {
            live.apply(report);
        }
    }

    /** A served strategy that falls behind skips to the present. In a backtest it sees every price. */
    private void postTick(Quote quote) {
        if (!watchlist.ticks(quote.instrument())) {
            return;
        }
        if (!quote.tradeable()) {
            floor.agenda().withdrawTick(quote.instrument());
        } else if (setup.isBacktest()) {
            floor.agenda().queueTick(new Callback.PriceTick(quote));
        } else {
            floor.agenda().postTick(quote.instrument(), new Callback.PriceTick(quote));
        }
    }

    @Override
    public void endBatch() {
        books.venue().endBatch();
        moveOn();
    }

    @Override
    public long nextDueMs() {
        long dueMs = Math.min(books.venue().nextDueMs(), teller.nextDueMs());
        return closing || closingAtLossLimit ? Math.min(dueMs, books.closer().nextDueMs()) : dueMs;
    }

    @Override
    public void runDue() {
        books.venue().runDue();
        moveOn();
    }

    private void moveOn() {
        if (fillsCheckedForExcess != books.blotter().fillCount()) {
            fillsCheckedForExcess = books.blotter().fillCount();
            books.dealer().cancelExcess();
        }
        teller.release(null);
        close(BEING_CLOSED);
    }

    private void close(String reason) {
        if (closing || closingAtLossLimit) {
            books.closer().closeAll(reason);
            closingAtLossLimit &= holdsAnything();
        }
        books.deals().answer();
    }

    @Override
    public boolean isReconciled() {
        return books.venue().isReconciled();
    }

    @Override
    public boolean hasStagedIntents() {
        return teller.hasStaged();
    }

    @Override
    public void commitTurn(@Nullable String refusal) {
        teller.commit(refusal == null && closingAtLossLimit ? BEING_CLOSED : refusal);
        books.deals().answer();
    }

    @Override
    public void abortTurn() {
        teller.abort();
    }

    @Override
    public void dropCalls() {
        teller.dropCalls();
    }

    @Override
    public View view() {
        return new FxView(
                floor.nowMs(),
                books.board().quotes(),
                books.ledger().cashMicros(),
                books.ledger().equityMicros(),
                books.ledger().positions(),
                books.blotter().openOrders());
    }

    @Override
    public void cancelAll(String reason) {
        teller.release(reason);
        if (books.blotter().count() > 0) {
            List<FxTicket> kept = books.exposure().protectiveStops();
            for (FxTicket ticket : books.blotter().tickets()) {
                if (ticket.fromStrategy && ticket.cancelReason == null && !kept.contains(ticket)) {
                    warnIfUnprotected(ticket, kept);
                    books.venue().cancel(ticket, reason);
                }
            }
        }
        books.deals().answer();
    }

    private void warnIfUnprotected(FxTicket ticket, List<FxTicket> kept) {
        String instrument = ticket.terms().instrument();
        long units = books.ledger().units(instrument, ticket.terms().side().opposite());
        if (ticket.terms().type() == FxOrder.Type.STOP
                && units > 0
                && !setup.isBacktest()
                && kept.stream().noneMatch(stop -> stop.terms().instrument().equals(instrument))) {
            floor.log(
                    LogLevel.WARN,
                    "Order %s could open a position, so it is cancelled. That leaves %d %s with no stop"
                            .formatted(ticket.order.orderId(), units, instrument));
        }
    }

    /** A backtest leaves its positions open, to be counted at their last price. */
    @Override
    public void closePositions(String reason) {
        if (setup.isBacktest()) {
            books.exposure().protectiveStops().forEach(stop -> books.venue().cancel(stop, reason));
        } else if (!closing) {
            closing = true;
            books.closer().tryAtOnce();
        }
        close(reason);
    }

    @Override
    public void stopLosses(String reason) {
        closingAtLossLimit = true;
        books.closer().tryAtOnce();
        close(reason);
    }

    @Override
    public void clockSetBack() {
        books.board().clockSetBack();
        books.venue().clockSetBack();
        books.closer().tryAtOnce();
        teller.clockSetBack();
    }

    @Override
    public boolean isClosingPositions() {
        return closing && holdsAnything();
    }

    @Override
    public boolean holdsAnything() {
        return !books.ledger().isFlat() || books.blotter().count() > 0;
    }

    @Override
    public boolean awaitsVenue() {
        return books.venue().awaitsAnswer() || isClosingPositions();
    }

    @Override
    public boolean awaitsPayout() {
        return false;
    }

    @Override
    public boolean isSettled() {
        return false;
    }

    @Override
    public long equityMicros() {
        return books.ledger().equityMicros();
    }

    @Override
    public Statement statement() {
        List<FxPosition> positions = books.ledger().exactPositions();
        long cashMicros = books.ledger().cashMicros();
        long equityMicros = cashMicros
                + positions.stream().mapToLong(FxPosition::unrealizedMicros).sum();
        return new Statement.Fx(
                Micros.toDecimal(cashMicros),
                Micros.toDecimal(equityMicros),
                setup.currency(),
                positions,
                books.blotter().openOrders());
    }

    @Override
    public Desk.State state() {
        return new FxState(
                books.board().quotes(),
                books.ledger().state(),
                books.blotter().state(),
                closing,
                closingAtLossLimit,
                books.venue() instanceof LiveVenue live ? live.cursor() : null);
    }
}
