package dev.isobar.core.fx;

import static java.util.Objects.requireNonNull;

import dev.isobar.core.Micros;
import dev.isobar.core.Side;
import dev.isobar.core.account.ClosedTrade;
import dev.isobar.core.account.FxPosition;
import dev.isobar.core.market.Nanos;
import dev.isobar.core.order.FxOrder;
import dev.isobar.core.order.TradeReasons;
import dev.isobar.core.session.SessionContext;
import dev.isobar.core.session.SessionEvent;
import dev.isobar.core.session.SessionEvent.CashMoved.Cause;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A session's own cash and positions. Cash moves only by realised profit, fees and financing. */
final class FxLedger {
    static final int MAX_RECENT_TRADES = 10_000;

    record State(long cashMicros, long lineCount, boolean hedging, List<Holding> holdings) {}

    /** A trade as the ledger needs it. {@code lotId} is the venue's trade that it opens or, if it only closes, the one it closes. */
    record Trade(
            FxOrder.Terms terms,
            long qtyMicros,
            long priceNanos,
            long feeMicros,
            @Nullable String lotId,
            TradeReasons signals) {}

    /** A holding with what valuing it on every tick needs. */
    private record Valued(
            Holding holding,
            ListedInstrument prices,
            BigDecimal qty,
            double signedUnits,
            double signedCost,
            long averagePriceNanos) {
        Valued(Holding holding, QuoteBoard board) {
            this(
                    holding,
                    board.listed(holding.instrument()),
                    Micros.toDecimal(holding.qtyMicros()),
                    (holding.side() == Side.BUY ? 1.0 : -1.0) * (double) holding.qtyMicros() / Micros.ONE,
                    (holding.side() == Side.BUY ? 1 : -1) * holding.cost().doubleValue(),
                    holding.averagePriceNanos());
        }
    }

    private final SessionContext context;
    private final QuoteBoard board;
    private final List<Valued> held = new ArrayList<>();
    private final @Nullable Deque<ClosedTrade> recentTrades;
    private long cashMicros;
    private long lineCount;
    private boolean hedging;
    private long financingMicros;

    FxLedger(SessionContext context, QuoteBoard board, State state, boolean keepsTrades) {
        this.context = context;
        this.board = board;
        this.cashMicros = state.cashMicros();
        this.lineCount = state.lineCount();
        this.hedging = state.hedging();
        this.recentTrades = keepsTrades ? new ArrayDeque<>() : null;
        state.holdings().forEach(holding -> held.add(new Valued(holding, board)));
    }

    /** How many of the units would close a position. The rest would open one. */
    long closingQtyMicros(FxOrder.Terms terms, long qtyMicros) {
        return hedging && !terms.closes()
                ? 0
                : Math.min(qtyMicros, qtyMicros(terms.instrument(), terms.side().opposite()));
    }

    /** Returns the profit that the trade realises. */
    long book(Trade trade) {
        FxOrder.Terms terms = trade.terms();
        long closing = closingQtyMicros(terms, trade.qtyMicros());
        long closingFeeMicros = Micros.proRata(trade.feeMicros(), closing, trade.qtyMicros());
        long profitMicros = closing == 0 ? 0 : close(trade, closing, closingFeeMicros);
        if (closing < trade.qtyMicros()) {
            Holding before = find(terms.instrument(), terms.side());
            Holding base = before != null
                    ? before
                    : new Holding(
                            terms.instrument(),
                            terms.side(),
                            0,
                            BigDecimal.ZERO,
                            0,
                            context.nowMs(),
                            trade.signals().entry(),
                            List.of());
            put(base.plus(
                    trade.qtyMicros() - closing,
                    trade.priceNanos(),
                    trade.feeMicros() - closingFeeMicros,
                    trade.lotId()));
        }
        move(Cause.FEE, terms.instrument(), -trade.feeMicros());
        return profitMicros;
    }

    private long close(Trade trade, long qtyMicros, long feeMicros) {
        Holding holding = requireNonNull(
                find(trade.terms().instrument(), trade.terms().side().opposite()));
        long profitMicros =
                board.conversion(holding.instrument()).toMicros(holding.profitOf(qtyMicros, trade.priceNanos()));
        ClosedTrade closed = new ClosedTrade(
                holding.instrument(),
                holding.side() == Side.BUY ? "LONG" : "SHORT",
                Micros.toDecimal(qtyMicros),
                Nanos.toDecimal(holding.averagePriceNanos()),
                Nanos.toDecimal(trade.priceNanos()),
                holding.openedAtMs(),
                context.nowMs(),
                Micros.toDecimal(profitMicros - feeMicros - holding.feesOf(qtyMicros)),
                null,
                trade.terms().exit() == null
                        ? null
                        : trade.terms().exit().kind().word(),
                holding.entrySignal(),
                trade.signals().exit());
        put(holding.minus(
                qtyMicros, trade.lotId() != null && holding.qtyMicrosInLot(trade.lotId()) > 0 ? trade.lotId() : null));
        move(Cause.TRADE, holding.instrument(), profitMicros);
        context.emit(new SessionEvent.TradeClosed(closed));
        if (recentTrades != null && recentTrades.add(closed) && recentTrades.size() > MAX_RECENT_TRADES) {
            recentTrades.removeFirst();
        }
        return profitMicros;
    }

    void finance(String instrument, long amountMicros) {
        financingMicros += amountMicros;
        move(Cause.FINANCING, instrument, amountMicros);
    }

    private void move(Cause cause, String instrument, long amountMicros) {
        if (amountMicros != 0) {
            cashMicros = Math.addExact(cashMicros, amountMicros);
            context.emit(new SessionEvent.CashMoved(
                    ++lineCount,
                    context.nowMs(),
                    cause,
                    instrument,
                    Micros.toDecimal(amountMicros),
                    Micros.toDecimal(cashMicros)));
        }
    }

    private void put(Holding holding) {
        int index = indexOf(holding.instrument(), holding.side());
        if (index < 0) {
            held.add(new Valued(holding, board));
        } else if (holding.qtyMicros() == 0) {
            held.remove(index);
        } else {
            held.set(index, new Valued(holding, board));
        }
    }

    private int indexOf(String instrument, Side side) {
        for (int index = 0; index < held.size(); index++) {
            Holding holding = held.get(index).holding();
            if (holding.side() == side && holding.instrument().equals(instrument)) {
                return index;
            }
        }
        return -1;
    }

    private @Nullable Holding find(String instrument, Side side) {
        int index = indexOf(instrument, side);
        return index < 0 ? null : held.get(index).holding();
    }

    long qtyMicros(String instrument, Side side) {
        Holding holding = find(instrument, side);
        return holding == null ? 0 : holding.qtyMicros();
    }

    long qtyMicrosInLot(String instrument, Side side, String lotId) {
        Holding holding = find(instrument, side);
        return holding == null ? 0 : holding.qtyMicrosInLot(lotId);
    }

    Optional<Holding> holderOf(String lotId) {
        return holdings().stream()
                .filter(holding -> holding.qtyMicrosInLot(lotId) > 0)
                .findFirst();
    }

    /**
     * The lot that a simulated order's units go into, or null. Exits must know which units are theirs, so a position has lots from
     * the first order that asks for any. Units without exits need no name of their own.
     */
    @Nullable
    String simulatedLot(FxOrder order) {
        FxOrder.Terms terms = order.terms();
        if (terms.exit() != null) {
            return terms.exit().lotId();
        }
        Holding holding = find(terms.instrument(), terms.side());
        String unnamed = terms.side().name();
        if (terms.exits() == null) {
            return holding == null || holding.lots().isEmpty() ? null : unnamed;
        }
        if (holding != null && holding.lots().isEmpty()) {
            put(holding.inLot(unnamed));
        }
        return order.orderId();
    }

    /** Oldest first. */
    List<Holding> holdings() {
        return held.stream().map(Valued::holding).toList();
    }

    boolean isFlat() {
        return held.isEmpty();
    }

    /** With open profit good to about a millionth. {@link #exactPositions} is for reports. */
    long equityMicros() {
        long equityMicros = cashMicros;
        for (int index = 0; index < held.size(); index++) {
            equityMicros += unrealizedMicros(held.get(index));
        }
        return equityMicros;
    }

    private long unrealizedMicros(Valued valued) {
        double profit =
                valued.signedUnits() * Nanos.toDouble(valued.prices().quote().midNanos()) - valued.signedCost();
        return Math.round(profit * board.approximateRate(valued.prices()) * Micros.ONE);
    }

    /** What the positions are worth, counting only the larger side of a hedge. */
    double marginedWorthMicros() {
        double worth = 0;
        for (int index = 0; index < held.size(); index++) {
            Holding holding = held.get(index).holding();
            ListedInstrument prices = held.get(index).prices();
            long hedged = hedging && holding.side() == Side.SELL ? qtyMicros(holding.instrument(), Side.BUY) : 0;
            worth += (double) Math.max(0, holding.qtyMicros() - hedged)
                    / Micros.ONE
                    * Nanos.toDouble(prices.quote().midNanos())
                    * board.approximateRate(prices);
        }
        return worth * Micros.ONE;
    }

    List<FxPosition> positions() {
        List<FxPosition> positions = new ArrayList<>(held.size());
        for (Valued valued : held) {
            positions.add(new FxPosition(
                    valued.holding().instrument(),
                    valued.holding().side(),
                    valued.qty(),
                    valued.averagePriceNanos(),
                    unrealizedMicros(valued)));
        }
        return List.copyOf(positions);
    }

    List<FxPosition> exactPositions() {
        return holdings().stream()
                .map(holding -> new FxPosition(
                        holding.instrument(),
                        holding.side(),
                        Micros.toDecimal(holding.qtyMicros()),
                        holding.averagePriceNanos(),
                        board.conversion(holding.instrument())
                                .toMicros(holding.profitOf(
                                        holding.qtyMicros(),
                                        board.quote(holding.instrument()).midNanos()))))
                .toList();
    }

    long cashMicros() {
        return cashMicros;
    }

    long financingMicros() {
        return financingMicros;
    }

    List<ClosedTrade> recentTrades() {
        return recentTrades == null ? List.of() : List.copyOf(recentTrades);
    }

    boolean isHedging() {
        return hedging;
    }

    void setHedging(boolean bothSides) {
        hedging = bothSides;
    }

    State state() {
        return new State(cashMicros, lineCount, hedging, holdings());
    }
}
