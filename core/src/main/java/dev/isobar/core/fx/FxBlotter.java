package dev.isobar.core.fx;

import dev.isobar.core.Micros;
import dev.isobar.core.Side;
import dev.isobar.core.order.FxFill;
import dev.isobar.core.order.FxOrder;
import dev.isobar.core.order.OrderStatus;
import dev.isobar.core.order.StatusCause;
import dev.isobar.core.order.TradeReasons;
import dev.isobar.core.session.SessionContext;
import dev.isobar.core.session.SessionEvent;
import dev.isobar.core.strategy.LogLevel;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A session's working orders. Every change to one passes through here, to the ledger, the events and the waiting calls. */
final class FxBlotter {
    private static final int MAX_CANCELLED = 32;

    /**
     * @param cancelled the last that were cancelled. A live venue may yet have something to say of them, and the strategy may
     *     not know of those that the session cancelled
     * @param ownCloses for each instrument, the order with which the session closed it, until the strategy acts there again
     */
    record State(
            long orderCount,
            long fillCount,
            List<FxTicket.State> working,
            List<FxTicket.State> cancelled,
            List<FxOrder> ownCloses) {}

    private final SessionContext context;
    private final FxLedger ledger;
    private final PendingOrderCalls orderCalls;
    private final List<FxTicket> working = new ArrayList<>();
    private final Deque<FxTicket> cancelled = new ArrayDeque<>(0);
    private final Map<String, FxOrder> ownCloses = new TreeMap<>();
    private long orderCount;
    private long fillCount;

    FxBlotter(SessionContext context, FxLedger ledger, PendingOrderCalls orderCalls, State state) {
        this.context = context;
        this.ledger = ledger;
        this.orderCalls = orderCalls;
        this.orderCount = state.orderCount();
        this.fillCount = state.fillCount();
        state.working().forEach(ticket -> working.add(new FxTicket(ticket)));
        state.cancelled().forEach(ticket -> cancelled.add(new FxTicket(ticket)));
        state.ownCloses().forEach(order -> ownCloses.put(order.terms().instrument(), order));
    }

    /** Takes on a pending order. With a prefix, it gets a client id. */
    FxTicket enter(FxOrder.Terms terms, TradeReasons signals, boolean fromStrategy, @Nullable String clientIdPrefix) {
        ownCloses.remove(terms.instrument());
        FxOrder order = announceNew(terms, OrderStatus.PENDING, null, clientIdPrefix);
        FxTicket ticket = new FxTicket(new FxTicket.State(order, signals, fromStrategy, null, List.of(), null));
        working.add(ticket);
        return ticket;
    }

    FxOrder deny(FxOrder.Terms terms, String reason) {
        return announceNew(terms, OrderStatus.DENIED, reason, null);
    }

    private FxOrder announceNew(
            FxOrder.Terms terms, OrderStatus status, @Nullable String reason, @Nullable String clientIdPrefix) {
        String orderId = "o" + ++orderCount;
        FxOrder order = new FxOrder(
                orderId,
                terms,
                BigDecimal.ZERO,
                0,
                0,
                status,
                reason,
                clientIdPrefix == null ? null : clientIdPrefix + orderId,
                context.nowMs(),
                context.nowMs());
        context.emit(new SessionEvent.FxOrderChanged(order));
        return order;
    }

    void fill(FxTicket ticket, long qtyMicros, long priceNanos, long feeMicros, @Nullable String lotId) {
        FxOrder.Terms terms = ticket.terms();
        long heldBefore = ledger.qtyMicros(terms.instrument(), terms.side().opposite());
        long realizedMicros =
                ledger.book(new FxLedger.Trade(terms, qtyMicros, priceNanos, feeMicros, lotId, ticket.signals));
        FxFill fill = new FxFill(
                "f" + ++fillCount,
                ticket.order.orderId(),
                terms.instrument(),
                terms.side(),
                Micros.toDecimal(qtyMicros),
                priceNanos,
                feeMicros,
                realizedMicros,
                context.nowMs());
        context.emit(new SessionEvent.FxFilled(fill));
        change(ticket, ticket.order.plus(fill), false);
        context.unsaved()
                .filled(
                        terms.instrument(),
                        terms.side(),
                        ticket.order.orderId(),
                        heldBefore > 0
                                && ledger.qtyMicros(
                                                terms.instrument(), terms.side().opposite())
                                        == 0);
        if (!ticket.fromStrategy) {
            ownCloses.put(terms.instrument(), ticket.order);
        }
    }

    /** Books a close that the session did not ask for, as an order of its own. */
    void closeByForce(Holding holding, long qtyMicros, long priceNanos, @Nullable String lotId, String reason) {
        context.log(
                LogLevel.WARN, Micros.toDecimal(qtyMicros) + " " + holding.instrument() + " were closed: " + reason);

        fill(
                enter(
                        FxOrder.Terms.closing(holding.instrument(), holding.side(), qtyMicros),
                        TradeReasons.NONE,
                        false,
                        null),
                qtyMicros,
                priceNanos,
                0,
                lotId);
    }

    /** For any change of status but the venue's own cancel or rejection. */
    void report(FxTicket ticket, OrderStatus status, @Nullable String reason) {
        change(ticket, ticket.order.with(status, reason, context.nowMs()), false);
    }

    /** The venue has cancelled or rejected the order. */
    void refuse(FxTicket ticket, OrderStatus status, String reason) {
        change(ticket, ticket.order.with(status, reason, context.nowMs()), true);
    }

    private void change(FxTicket ticket, FxOrder order, boolean refusedByVenue) {
        boolean wasWorking = ticket.order.status().isWorking();
        ticket.order = order;
        if (wasWorking && !order.status().isWorking()) {
            working.remove(ticket);
            if (order.status() == OrderStatus.CANCELLED
                    && (order.clientId() != null || order.statusCause() != StatusCause.FX_CANCELLED_BY_STRATEGY)
                    && cancelled.add(ticket)
                    && cancelled.size() > MAX_CANCELLED) {
                cancelled.removeFirst();
            }
        } else if (!wasWorking && order.status().isWorking()) {
            cancelled.remove(ticket);
            working.add(ticket);
        }
        context.emit(new SessionEvent.FxOrderChanged(order));
        orderCalls.orderChanged(order, refusedByVenue);
    }

    Optional<FxTicket> byOrderId(String orderId) {
        return working.stream()
                .filter(ticket -> ticket.order.orderId().equals(orderId))
                .findFirst();
    }

    /** One that was cancelled of late, and not by the strategy. */
    Optional<FxOrder> withdrawn(String orderId) {
        return cancelled.stream()
                .map(ticket -> ticket.order)
                .filter(order ->
                        order.orderId().equals(orderId) && order.statusCause() != StatusCause.FX_CANCELLED_BY_STRATEGY)
                .findFirst();
    }

    Optional<FxOrder> ownClose(String instrument) {
        return Optional.ofNullable(ownCloses.get(instrument));
    }

    /** Finds cancelled orders too. */
    Optional<FxTicket> byClientId(String clientId) {
        return Stream.concat(working.stream(), cancelled.stream())
                .filter(ticket -> clientId.equals(ticket.order.clientId()))
                .findFirst();
    }

    /** A copy, oldest first. */
    List<FxTicket> tickets() {
        return List.copyOf(working);
    }

    List<FxOrder> openOrders() {
        return working.stream().map(ticket -> ticket.order).toList();
    }

    List<FxOrder> openOrdersForStrategy() {
        return working.stream()
                .filter(ticket -> !ticket.cancelledByReload)
                .map(ticket -> ticket.order)
                .toList();
    }

    /** The units that working orders have yet to trade on one side of an instrument. */
    long workingQtyMicros(String instrument, Side side, Predicate<FxTicket> which) {
        return working.stream()
                .filter(ticket -> ticket.terms().side() == side
                        && ticket.terms().instrument().equals(instrument)
                        && which.test(ticket))
                .mapToLong(ticket -> ticket.order.remainingQtyMicros())
                .sum();
    }

    int count() {
        return working.size();
    }

    long fillCount() {
        return fillCount;
    }

    State state() {
        return new State(
                orderCount,
                fillCount,
                working.stream().map(FxTicket::state).toList(),
                cancelled.stream().map(FxTicket::state).toList(),
                List.copyOf(ownCloses.values()));
    }
}
