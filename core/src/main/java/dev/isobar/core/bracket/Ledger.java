package dev.isobar.core.bracket;

import static java.util.Objects.requireNonNull;

import dev.isobar.core.Micros;
import dev.isobar.core.Side;
import dev.isobar.core.order.Fill;
import dev.isobar.core.order.Outcome;
import dev.isobar.core.order.Position;
import dev.isobar.core.session.ClosedTrade;
import dev.isobar.core.session.Floor;
import dev.isobar.core.session.SessionEvent;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Cash and shares, exactly. Every change of cash is a {@link SessionEvent.CashMoved}. */
final class Ledger {
    /** The shares of one outcome, with what was paid for them and, apart, in fees. */
    record Holding(
            int bracket,
            Outcome outcome,
            long qtyMicros,
            long costMicros,
            long feesMicros,
            long openedAtMs,
            @Nullable String reason) {
        long averagePriceMicros() {
            return Micros.proRata(costMicros, Micros.ONE, qtyMicros);
        }
    }

    record State(long cashMicros, long lineCount, List<Holding> holdings, List<Stakes.Stake> stakes) {}

    private static final long HALF = Micros.ONE / 2;

    private final Floor floor;
    private final Board board;
    private final List<Holding> holdings;
    private final Stakes stakes;
    private long cashMicros;
    private long lineCount;
    private @Nullable List<Position> positions;

    Ledger(Floor floor, Board board, State state) {
        this.floor = floor;
        this.board = board;
        this.holdings = new ArrayList<>(state.holdings());
        this.stakes = new Stakes(state.stakes());
        this.cashMicros = state.cashMicros();
        this.lineCount = state.lineCount();
    }

    void book(int bracket, Fill fill, @Nullable String reason) {
        long worth = Micros.notional(fill.qtyMicros(), fill.priceMicros());
        if (fill.side() == Side.BUY) {
            move(SessionEvent.CashMoved.Cause.TRADE, bracket, -worth);
            add(bracket, fill.outcome(), fill.qtyMicros(), worth, fill.feeMicros(), reason);
            stakes.pay(bracket, worth);
        } else {
            move(SessionEvent.CashMoved.Cause.TRADE, bracket, worth);
            remove(bracket, fill.outcome(), fill.qtyMicros(), fill.priceMicros(), fill.feeMicros(), reason);
            release(bracket, Math.max(0, worth - fill.feeMicros()));
        }
        move(SessionEvent.CashMoved.Cause.FEE, bracket, -fill.feeMicros());
    }

    /** Undoes a fill. Shares that were sold come back at {@code basisMicros} each. */
    void reverse(int bracket, Fill fill, long basisMicros) {
        long qty = fill.qtyMicros();
        long worth = Micros.notional(qty, fill.priceMicros());
        move(
                SessionEvent.CashMoved.Cause.REVERSAL,
                bracket,
                fill.feeMicros() + (fill.side() == Side.BUY ? worth : -worth));
        if (fill.side() == Side.SELL) {
            add(bracket, fill.outcome(), qty, Micros.notional(qty, basisMicros), 0, null);

            return;
        }
        Holding held = requireNonNull(holding(bracket, fill.outcome()));
        replace(
                held,
                held.qtyMicros() == qty
                        ? null
                        : new Holding(
                                bracket,
                                fill.outcome(),
                                held.qtyMicros() - qty,
                                Math.max(0, held.costMicros() - worth),
                                Math.max(0, held.feesMicros() - fill.feeMicros()),
                                held.openedAtMs(),
                                held.reason()));
        release(bracket, worth);
    }

    long averagePriceMicros(int bracket, Outcome outcome) {
        Holding held = holding(bracket, outcome);
        return held == null ? 0 : held.averagePriceMicros();
    }

    /** Each half of a pair is carried at fifty cents. */
    void mint(int bracket, long qtyMicros, @Nullable String reason) {
        move(SessionEvent.CashMoved.Cause.MINT, bracket, -qtyMicros);
        stakes.pay(bracket, qtyMicros);
        for (Outcome outcome : Outcome.values()) {
            add(bracket, outcome, qtyMicros, Micros.notional(qtyMicros, HALF), 0, reason);
        }
    }

    void merge(int bracket, long qtyMicros, @Nullable String reason) {
        move(SessionEvent.CashMoved.Cause.MERGE, bracket, qtyMicros);
        for (Outcome outcome : Outcome.values()) {
            remove(bracket, outcome, qtyMicros, HALF, 0, reason == null ? "merged" : reason);
        }
        release(bracket, qtyMicros);
    }

    void payOut(int bracket, long yesPayoutMicros) {
        for (Outcome outcome : Outcome.values()) {
            long qty = heldMicros(bracket, outcome);
            if (qty > 0) {
                move(
                        SessionEvent.CashMoved.Cause.PAYOUT,
                        bracket,
                        Micros.notional(qty, outcome.mirror(yesPayoutMicros)));
                remove(bracket, outcome, qty, outcome.mirror(yesPayoutMicros), 0, "resolved");
            }
        }
        release(bracket, 0);
    }

    private void release(int bracket, long receivedMicros) {
        stakes.receive(
                bracket, receivedMicros, Math.max(heldMicros(bracket, Outcome.YES), heldMicros(bracket, Outcome.NO)));
    }

    private void move(SessionEvent.CashMoved.Cause cause, int bracket, long amountMicros) {
        if (amountMicros != 0) {
            cashMicros = Math.addExact(cashMicros, amountMicros);
            floor.emit(new SessionEvent.CashMoved(
                    ++lineCount,
                    floor.nowMs(),
                    cause,
                    board.market(bracket).marketId(),
                    Micros.toDecimal(amountMicros),
                    Micros.toDecimal(cashMicros)));
        }
    }

    private void add(int bracket, Outcome outcome, long qty, long cost, long fee, @Nullable String reason) {
        Holding held = holding(bracket, outcome);
        replace(
                held,
                held == null
                        ? new Holding(bracket, outcome, qty, cost, fee, floor.nowMs(), reason)
                        : new Holding(
                                bracket,
                                outcome,
                                held.qtyMicros() + qty,
                                held.costMicros() + cost,
                                held.feesMicros() + fee,
                                held.openedAtMs(),
                                held.reason()));
    }

    private void remove(int bracket, Outcome outcome, long qty, long priceMicros, long fee, @Nullable String reason) {
        Holding held = holding(bracket, outcome);
        if (held == null || held.qtyMicros() < qty) {
            throw new IllegalStateException("Removing " + qty + " micro-shares from " + held);
        }
        long cost = Micros.proRata(held.costMicros(), qty, held.qtyMicros());
        long entryFees = Micros.proRata(held.feesMicros(), qty, held.qtyMicros());
        replace(
                held,
                held.qtyMicros() == qty
                        ? null
                        : new Holding(
                                bracket,
                                outcome,
                                held.qtyMicros() - qty,
                                held.costMicros() - cost,
                                held.feesMicros() - entryFees,
                                held.openedAtMs(),
                                held.reason()));
        long pnl = Micros.notional(qty, priceMicros) - fee - cost - entryFees;
        floor.emit(new SessionEvent.TradeClosed(new ClosedTrade(
                board.market(bracket).marketId(),
                outcome.name(),
                Micros.toDecimal(qty),
                Micros.toCents(held.averagePriceMicros()),
                Micros.toCents(priceMicros),
                held.openedAtMs(),
                floor.nowMs(),
                Micros.toDecimal(pnl),
                held.reason(),
                reason,
                null,
                null)));
    }

    private void replace(@Nullable Holding old, @Nullable Holding next) {
        holdings.remove(old);
        if (next != null) {
            holdings.add(next);
        }
        positions = null;
    }

    private @Nullable Holding holding(int bracket, Outcome outcome) {
        for (Holding holding : holdings) {
            if (holding.bracket() == bracket && holding.outcome() == outcome) {
                return holding;
            }
        }
        return null;
    }

    long heldMicros(int bracket, Outcome outcome) {
        Holding held = holding(bracket, outcome);
        return held == null ? 0 : held.qtyMicros();
    }

    boolean holdsShares() {
        return !holdings.isEmpty();
    }

    long cashMicros() {
        return cashMicros;
    }

    /** For a sale that was reversed. */
    void restake(int bracket, long micros) {
        stakes.pay(bracket, micros);
    }

    long stakeMicros() {
        return stakes.totalMicros();
    }

    /** Shares count at their mark, or at cost in a market that has never had a price. */
    long equityMicros() {
        long equity = cashMicros;
        for (Holding held : holdings) {
            long mark = board.isResolved(held.bracket())
                    ? board.payoutMicros(held.bracket())
                    : board.markMicros(held.bracket());
            equity += mark == Board.UNKNOWN
                    ? held.costMicros()
                    : Micros.notional(held.qtyMicros(), held.outcome().mirror(mark));
        }
        return equity;
    }

    List<Position> positions() {
        if (positions == null) {
            positions = holdings.stream()
                    .map(Holding::bracket)
                    .distinct()
                    .sorted()
                    .map(this::position)
                    .toList();
        }
        return positions;
    }

    private Position position(int bracket) {
        Holding yes = holding(bracket, Outcome.YES);
        Holding no = holding(bracket, Outcome.NO);
        return new Position(
                board.market(bracket).marketId(),
                bracket,
                yes == null ? 0 : yes.qtyMicros(),
                no == null ? 0 : no.qtyMicros(),
                yes == null ? 0 : yes.averagePriceMicros(),
                no == null ? 0 : no.averagePriceMicros());
    }

    State state() {
        return new State(cashMicros, lineCount, List.copyOf(holdings), stakes.state());
    }
}
