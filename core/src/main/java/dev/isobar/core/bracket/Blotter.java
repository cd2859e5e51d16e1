package dev.isobar.core.bracket;

import static java.util.Objects.requireNonNull;

import dev.isobar.core.Micros;
import dev.isobar.core.Side;
import dev.isobar.core.market.Market;
import dev.isobar.core.order.Fill;
import dev.isobar.core.order.Intent;
import dev.isobar.core.order.Order;
import dev.isobar.core.order.OrderStatus;
import dev.isobar.core.order.Outcome;
import dev.isobar.core.session.Floor;
import dev.isobar.core.session.SessionEvent;
import dev.isobar.core.strategy.Callback;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A session's working orders. Every change to one passes through here, to the ledger, the events and the strategy. */
final class Blotter {
    record State(long fillCount, List<Order> working) {}

    private final Floor floor;
    private final Board board;
    private final Ledger ledger;
    private final Map<String, Ticket> working = new LinkedHashMap<>();
    private long fillCount;
    private @Nullable List<Order> openOrders;
    private long reservedCashMicros;

    Blotter(Floor floor, Board board, Ledger ledger, State state) {
        this.floor = floor;
        this.board = board;
        this.ledger = ledger;
        this.fillCount = state.fillCount();
        state.working().forEach(this::track);
    }

    /** Takes on a pending order. The strategy knows of it already, so it gets no notice. */
    Ticket enter(Order order) {
        floor.emit(new SessionEvent.OrderChanged(order));
        return track(order);
    }

    private Ticket track(Order order) {
        Ticket ticket = new Ticket(board.indexOf(order.intent().marketId()), order);
        working.put(order.orderId(), ticket);
        reservedCashMicros += reserve(ticket);
        openOrders = null;
        return ticket;
    }

    /** Books a fill. The broker follows the last of a series with {@link #report}. */
    void fill(Ticket ticket, long qtyMicros, long priceMicros, long feeMicros, boolean maker) {
        Intent.Limit terms = ticket.terms();
        Fill fill = new Fill(
                "f" + ++fillCount,
                ticket.orderId(),
                terms.marketId(),
                terms.outcome(),
                terms.side(),
                qtyMicros,
                priceMicros,
                feeMicros,
                maker,
                floor.nowMs());
        reservedCashMicros -= reserve(ticket);
        ticket.update(qtyMicros, ticket.order().status(), null, floor.nowMs());
        reservedCashMicros += reserve(ticket);
        openOrders = null;
        floor.emit(new SessionEvent.Filled(fill));
        ledger.book(ticket.bracket(), fill, terms.reason());
        floor.agenda().postNotice(new Callback.Filled(fill));
    }

    /** Gives the order a new status, or {@code FILLED} if nothing remains of it. */
    void report(Ticket ticket, OrderStatus status, @Nullable String reason) {
        boolean filled = ticket.remainingMicros() == 0;
        ticket.update(0, filled ? OrderStatus.FILLED : status, filled ? null : reason, floor.nowMs());
        if (!ticket.order().status().isWorking()) {
            working.remove(ticket.orderId());
            reservedCashMicros -= reserve(ticket);
        }
        openOrders = null;
        announce(ticket.order());
    }

    void announce(Order order) {
        floor.emit(new SessionEvent.OrderChanged(order));
        floor.agenda().postNotice(new Callback.OrderUpdated(order));
    }

    private long reserve(Ticket ticket) {
        return ticket.terms().side() == Side.BUY
                ? worstCostMicros(board.market(ticket.bracket()), ticket.remainingMicros(), ticket.limitMicros())
                : 0;
    }

    /** A better price can carry a higher fee, but never by as much as it saves. */
    static long worstCostMicros(Market market, long qtyMicros, long limitMicros) {
        return Micros.notional(qtyMicros, limitMicros) + market.fees().takerFeeMicros(qtyMicros, limitMicros);
    }

    long availableCashMicros() {
        return ledger.cashMicros() - reservedCashMicros;
    }

    /** Shares held, less those that open orders are selling. */
    long availableSharesMicros(int bracket, Outcome outcome) {
        return ledger.heldMicros(bracket, outcome)
                - working.values().stream()
                        .filter(ticket -> ticket.bracket() == bracket
                                && ticket.terms().outcome() == outcome
                                && ticket.terms().side() == Side.SELL)
                        .mapToLong(Ticket::remainingMicros)
                        .sum();
    }

    /** What the shares held have cost, plus what the open buys could. */
    long exposureMicros() {
        return ledger.costMicros()
                + working.values().stream()
                        .filter(ticket -> ticket.terms().side() == Side.BUY)
                        .mapToLong(ticket -> Micros.notional(ticket.remainingMicros(), ticket.limitMicros()))
                        .sum();
    }

    int count() {
        return working.size();
    }

    Ticket ticket(String orderId) {
        return requireNonNull(working.get(orderId), orderId);
    }

    /** A copy, oldest first. */
    List<Ticket> tickets() {
        return List.copyOf(working.values());
    }

    List<Order> openOrders() {
        if (openOrders == null) {
            openOrders = working.values().stream().map(Ticket::order).toList();
        }
        return openOrders;
    }

    State state() {
        return new State(fillCount, openOrders());
    }
}
