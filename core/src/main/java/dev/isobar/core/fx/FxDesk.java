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
import dev.isobar.core.strategy.Manifest;
import dev.isobar.core.weather.WeatherParams;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Trades currencies, on a simulated account or through a live gateway. */
public final class FxDesk implements Desk {
    private final Floor floor;
    private final FxSetup setup;
    private final Books books;
    private final Watchlist watchlist;
    private final Teller teller;

    private long fillsCheckedForExcess = -1;

    private FxDesk(Floor floor, FxSetup setup, FxState state) {
        this.floor = floor;
        this.setup = setup;
        this.books = Books.open(floor, setup, state);
        this.watchlist = new Watchlist(setup);
        this.teller = new Teller(floor, setup, books, watchlist);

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
        if (!manifest.instruments().isEmpty()) {
            books.closer().revive();
        }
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
        return Math.min(dueMs, books.closer().nextDueMs());
    }

    @Override
    public void runDue() {
        books.venue().runDue();
        moveOn();
    }

    private void moveOn() {
        if (fillsCheckedForExcess != books.blotter().fillCount()) {
            fillsCheckedForExcess = books.blotter().fillCount();
            books.canceller().cancelExcess();
        }
        teller.release(null);
        close(Closer.BEING_CLOSED);
    }

    private void close(String reason) {
        books.closer().moveOn(reason);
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
    public boolean hasStagedOrders(boolean refused) {
        return teller.hasStagedOrders(refused);
    }

    @Override
    public boolean lacksPrices() {
        return books.board().hasOnlySaved();
    }

    @Override
    public void commitTurn(@Nullable String refusal) {
        teller.commit(refusal == null && books.closer().isAtLossLimit() ? Closer.BEING_CLOSED : refusal);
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
        if (setup.isBacktest()) {
            // It is ending, or about to close its positions.
            books.blotter().tickets().stream()
                    .filter(ticket -> ticket.fromStrategy)
                    .forEach(ticket -> books.venue().cancel(ticket, reason));
        } else {
            books.canceller().withdrawAll(reason);
        }
        books.deals().answer();
    }

    @Override
    public void closePositions() {
        closePositions(Closer.BEING_CLOSED);
    }

    /** A backtest leaves its positions open, to be counted at their last price. */
    @Override
    public void closePositions(String reason) {
        if (!setup.isBacktest()) {
            books.closer().beginForStop();
        }
        close(reason);
    }

    @Override
    public void stopLosses(String reason) {
        books.closer().beginForLoss();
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
        return books.closer().isStopped() && holdsAnything();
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
                books.closer().isStopped(),
                books.closer().isAtLossLimit(),
                books.venue() instanceof LiveVenue live ? live.cursor() : null);
    }
}
