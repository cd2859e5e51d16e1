package dev.isobar.core.fx;

import dev.isobar.core.BadInputException;
import dev.isobar.core.account.ClosedTrade;
import dev.isobar.core.account.FinancingRates;
import dev.isobar.core.account.FxPosition;
import dev.isobar.core.account.Hedging;
import dev.isobar.core.market.Candle;
import dev.isobar.core.market.CandleQuery;
import dev.isobar.core.market.Instruments;
import dev.isobar.core.market.Quote;
import dev.isobar.core.order.FxOrder;
import dev.isobar.core.order.TradeReasons;
import dev.isobar.core.risk.Permission;
import dev.isobar.core.session.Scheduled;
import dev.isobar.core.session.SessionContext;
import dev.isobar.core.session.SessionEvent;
import dev.isobar.core.strategy.FxCall;
import dev.isobar.core.strategy.FxOps;
import dev.isobar.core.strategy.LogLevel;
import dev.isobar.core.strategy.Reply;
import dev.isobar.core.strategy.StrategyCrash;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the strategy reads of the desk, and the calls that it has made and the desk has yet to act on. */
final class FxAccountView implements FxOps {
    /** How long a call waits for a feed's first price, or for the cancels that must precede it. */
    static final long PRICE_WAIT_MS = 10_000;

    private static final int MAX_WAITING = 1_000;

    private record Call(long requestId, FxCall call, TradeReasons signals, long deadlineMs, Permission permission) {
        /** A call that has been denied stays denied while it waits. */
        Call under(Permission other) {
            return call instanceof FxCall.Action
                    ? new Call(requestId, call, signals, deadlineMs, permission.and(other))
                    : this;
        }
    }

    private final SessionContext context;
    private final FxSetup setup;
    private final FxAccount account;
    private final Watchlist watchlist;
    private final List<Call> staged = new ArrayList<>(0);
    private final List<Call> waiting = new ArrayList<>(0);
    private final Set<String> warnings = new HashSet<>(0);
    private TradeReasons signals = TradeReasons.NONE;

    FxAccountView(SessionContext context, FxSetup setup, FxAccount account, Watchlist watchlist) {
        this.context = context;
        this.setup = setup;
        this.account = account;
        this.watchlist = watchlist;
    }

    void ask(long requestId, FxCall call) {
        Call asked = new Call(requestId, call, signals, context.nowMs() + PRICE_WAIT_MS, Permission.GRANTED);
        switch (call) {
            case FxCall.Candles(CandleQuery query) -> context.emit(new SessionEvent.CandlesRequested(requestId, query));
            case FxCall.Price _ -> admit(asked);
            case FxCall.Cancel _ -> staged.add(asked);
            case FxCall.Close _ -> {
                staged.add(asked);
                signals = new TradeReasons(signals.entry(), null);
            }
            case FxCall.Submit(FxOrder.Terms terms) -> {
                staged.add(asked);
                signals = new TradeReasons(
                        null, account.ledger().closingQtyMicros(terms, terms.qtyMicros()) > 0 ? null : signals.exit());
            }
        }
    }

    boolean hasStaged() {
        return !staged.isEmpty();
    }

    boolean hasStagedOrders(boolean refused) {
        return staged.stream().anyMatch(call -> refused ? protects(call) : !(call.call() instanceof FxCall.Cancel));
    }

    private boolean protects(Call call) {
        return call.call() instanceof FxCall.Submit(FxOrder.Terms terms)
                && account.entry().protects(terms);
    }

    private boolean hasWaitingAction() {
        return !waiting.isEmpty() && waiting.stream().anyMatch(call -> call.call() instanceof FxCall.Action);
    }

    void commit(Permission permission) {
        List<Call> calls = List.copyOf(staged);
        staged.clear();
        calls.forEach(call -> admit(call.under(permission)));
    }

    void abort() {
        staged.clear();
    }

    void dropCalls() {
        waiting.clear();
        account.orderCalls().clear();
    }

    void clockSetBack() {
        waiting.replaceAll(call -> new Call(
                call.requestId(),
                call.call(),
                call.signals(),
                Math.min(call.deadlineMs(), context.nowMs() + PRICE_WAIT_MS),
                call.permission()));
    }

    /** An action also waits behind an earlier one, so that they keep their order. */
    private void admit(Call call) {
        boolean mayPass = call.permission() instanceof Permission.Granted || protects(call);
        boolean behind = call.call() instanceof FxCall.Action && hasWaitingAction();
        if (mayPass && (awaitsPrice(call) || behind || awaitsRoom(call)) && waiting.size() < MAX_WAITING) {
            waiting.add(call);
        } else {
            carryOut(call);
        }
    }

    /** Carries out the calls whose price has come, or whose time is up. If {@code permission} is denied, orders wait no longer. */
    void release(Permission permission) {
        if (!waiting.isEmpty()) {
            List<Call> calls = List.copyOf(waiting);
            waiting.clear();
            calls.forEach(call -> admit(call.under(permission)));
        }
    }

    long nextDueMs() {
        return waiting.isEmpty() ? Scheduled.NEVER : waiting.getFirst().deadlineMs();
    }

    /** A backtest waits only for its very first prices. Any later wait would pass over ticks. */
    private boolean awaitsPrice(Call call) {
        String instrument = instrumentOf(call.call());
        if (instrument == null || context.nowMs() >= call.deadlineMs()) {
            return false;
        }
        watchlist.stream(instrument);
        QuoteBoard board = account.board();
        boolean lacksRate = call.call() instanceof FxCall.Submit && board.findConversion(instrument) == null;
        return setup.isBacktest() ? board.isEmpty() : board.seen(instrument) == null || lacksRate;
    }

    private boolean awaitsRoom(Call call) {
        return call.call() instanceof FxCall.Action action
                && account.entry().makeRoom(action)
                && context.nowMs() < call.deadlineMs();
    }

    private static @Nullable String instrumentOf(FxCall call) {
        return switch (call) {
            case FxCall.Submit(FxOrder.Terms terms) -> terms.instrument();
            case FxCall.Close(String instrument) -> instrument;
            case FxCall.Price(String instrument) -> instrument;
            case FxCall.Cancel _, FxCall.Candles _ -> null;
        };
    }

    private void carryOut(Call call) {
        if (call.call() instanceof FxCall.Price(String instrument)) {
            Quote quote = quote(instrument);
            context.callbacks()
                    .postReply(
                            quote != null
                                    ? new Reply.Priced(call.requestId(), quote)
                                    : new Reply.Declined(
                                            call.requestId(),
                                            "There is no price for " + instrument
                                                    + (isInData(instrument) ? " yet" : " in the data"),
                                            isInData(instrument)));
        } else if (call.call() instanceof FxCall.Submit(FxOrder.Terms terms) && !isInData(terms.instrument())) {
            context.callbacks()
                    .postReply(new Reply.Declined(
                            call.requestId(), "There is no price for " + terms.instrument() + " in the data", false));
        } else if (call.call() instanceof FxCall.Action action) {
            if (action instanceof FxCall.Submit(FxOrder.Terms terms)) {
                requireRateInData(terms.instrument());
            }
            account.entry().act(call.requestId(), action, call.signals(), call.permission());
        }
    }

    private boolean isInData(String instrument) {
        Set<String> inData = setup.dataInstruments();
        return inData == null || inData.contains(instrument);
    }

    private void requireRateInData(String instrument) {
        Set<String> inData = setup.dataInstruments();
        if (inData != null
                && account.board().findConversion(instrument) == null
                && account.board().route(instrument, inData) == null) {
            String from = Instruments.quoteCurrency(instrument);
            List<String> missing = Instruments.conversionPairs(from, setup.currency()).stream()
                    .filter(pair -> !inData.contains(pair))
                    .toList();
            throw new BadInputException(
                    "Profit on %s is in %s, and the data has no rate that converts it to %s. Add prices of %s, or use --currency %s"
                            .formatted(instrument, from, setup.currency(), String.join(" and ", missing), from));
        }
    }

    @Override
    public List<String> introduce(List<String> instruments, Hedging hedging) {
        FxLedger ledger = account.ledger();
        boolean hedgedBefore = ledger.isHedging();
        context.pendingReload().ifRefused(() -> ledger.setHedging(hedgedBefore));
        context.pendingReload().ifRefused(watchlist.undo());
        if (!isLive() && ledger.isFlat() && account.blotter().count() == 0) {
            ledger.setHedging(hedging == Hedging.REQUIRED);
        } else if (hedging == (ledger.isHedging() ? Hedging.FORBIDDEN : Hedging.REQUIRED)) {
            throw new StrategyCrash("This is a %s account, which does not suit the hedging \"%s\" that was set"
                    .formatted(
                            ledger.isHedging() ? "hedging" : "netting",
                            hedging.name().toLowerCase(Locale.ROOT)));
        }

        account.entry().beginStartUp();
        List<String> wanted = instruments.isEmpty() ? watchlist.defaults() : instruments;
        wanted.forEach(watchlist::stream);
        return wanted;
    }

    @Override
    public void watch(String instrument) {
        watchlist.alsoTick(instrument);
    }

    @Override
    public boolean isBacktest() {
        return setup.isBacktest();
    }

    @Override
    public boolean isLive() {
        return setup.account() instanceof FxSetup.Live;
    }

    @Override
    public String currency() {
        return setup.currency();
    }

    @Override
    public boolean isHedging() {
        return account.ledger().isHedging();
    }

    @Override
    public long cashMicros() {
        return context.unsaved().snapshot() instanceof FxSnapshot earlier
                ? earlier.cashMicros()
                : account.ledger().cashMicros();
    }

    @Override
    public long equityMicros() {
        return context.unsaved().snapshot() instanceof FxSnapshot earlier
                ? earlier.equityMicros()
                : account.ledger().equityMicros();
    }

    @Override
    public List<FxPosition> positions() {
        return context.unsaved().snapshot() instanceof FxSnapshot earlier
                ? earlier.positions()
                : account.ledger().positions();
    }

    @Override
    public List<FxOrder> openOrders() {
        return context.unsaved().snapshot() instanceof FxSnapshot earlier
                ? earlier.openOrders()
                : account.blotter().openOrdersForStrategy();
    }

    @Override
    public @Nullable Quote quote(String instrument) {
        if (context.unsaved().snapshot() instanceof FxSnapshot earlier && earlier.quote(instrument) != null) {
            return earlier.quote(instrument);
        }
        ListedInstrument listed = account.board().seen(instrument);
        return listed == null ? null : listed.quote();
    }

    @Override
    public @Nullable List<Candle> candles(CandleQuery query) {
        ListedInstrument listed = account.board().seen(query.instrument());
        if (!setup.isBacktest()) {
            return null;
        } else if (listed == null) {
            return List.of();
        }
        if (!listed.history().canBuild(query.granularity()) && warnings.add(query.instrument() + query.granularity())) {
            context.log(
                    LogLevel.WARN,
                    "%s candles cannot be made from the candles of %s in the data, so getCandles returns none"
                            .formatted(query.granularity(), query.instrument()));
        }
        List<Candle> candles = listed.history().complete(query, context.nowMs());
        if (listed.history().hasForgotten(query, candles.size()) && warnings.add("range of " + query.instrument())) {
            context.log(
                    LogLevel.WARN,
                    "A range of %s reaches further back than the %d candles of the data that a backtest keeps, so getCandlesByRange leaves its oldest out"
                            .formatted(query.instrument(), CandleHistory.MAX_PARTS));
        }
        return candles;
    }

    @Override
    public void setEntrySignal(String json) {
        signals = new TradeReasons(json, signals.exit());
    }

    @Override
    public void setExitSignal(String json) {
        signals = new TradeReasons(signals.entry(), json);
    }

    @Override
    public void setFinancing(Map<String, FinancingRates> rates) {
        if (account.broker() instanceof SimulatedFxBroker simulated) {
            simulated.setFinancing(rates);
        }
    }

    @Override
    public long financingMicros() {
        return account.ledger().financingMicros();
    }

    @Override
    public List<ClosedTrade> recentTrades() {
        return account.ledger().recentTrades();
    }
}
