package dev.isobar.core.bracket;

import static java.util.Objects.requireNonNull;

import dev.isobar.core.Micros;
import dev.isobar.core.Side;
import dev.isobar.core.market.Book;
import dev.isobar.core.market.Ladder;
import dev.isobar.core.order.Intent;
import dev.isobar.core.order.Order;
import dev.isobar.core.order.OrderStatus;
import dev.isobar.core.order.TimeInForce;
import dev.isobar.core.session.Desk;
import dev.isobar.core.session.Floor;
import dev.isobar.core.session.Input;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Matches orders against the feed's books and trades. A taker walks the book and pays the fee. A resting order fills at
 * its own price, free, when the book crosses it or a trade reaches it. Everything is matched on the YES book, so a NO
 * order can never take the same liquidity a second time.
 */
final class SimulatedBroker implements Broker {
    /** How long an order that cannot rest waits for its market's book. */
    static final long BOOK_WAIT_MS = 30_000;

    /** An order on its way to the venue or, once it has a {@code queue}, resting there. */
    record Slot(
            String orderId,
            long arrivesAtMs,
            long cancelAtMs,
            @Nullable QueuePosition queue) {
        Slot queued(QueuePosition position) {
            return new Slot(orderId, arrivesAtMs, cancelAtMs, position);
        }
    }

    record Slots(List<Slot> slots) implements State {}

    private final Floor floor;
    private final Board board;
    private final Ledger ledger;
    private final Blotter blotter;
    private final FillModel model;
    private final Map<String, Slot> slots = new LinkedHashMap<>();

    private SimulatedBroker(
            Floor floor, Board board, Ledger ledger, Blotter blotter, FillModel model, @Nullable Slots saved) {
        this.ledger = ledger;
        this.floor = floor;
        this.board = board;
        this.blotter = blotter;
        this.model = model;
        if (saved != null) {
            saved.slots().forEach(this::put);
        }
    }

    static Broker.Factory factory(FillModel model) {
        return (floor, board, ledger, blotter, saved) ->
                new SimulatedBroker(floor, board, ledger, blotter, model, saved.simulated());
    }

    @Override
    public void place(Ticket ticket) {
        put(new Slot(ticket.orderId(), floor.nowMs() + model.latencyMs(), Desk.NEVER, null));
        runDue(ticket);
    }

    @Override
    public void convert(Order order) {
        blotter.bookConversion(order, OrderStatus.FILLED, null, null);
    }

    @Override
    public void payOut(int bracket) {
        ledger.payOut(bracket, board.payoutMicros(bracket));
    }

    @Override
    public void cancel(Ticket ticket) {
        Slot slot = slot(ticket);
        put(new Slot(
                slot.orderId(),
                slot.arrivesAtMs(),
                Math.min(slot.cancelAtMs(), Math.max(slot.arrivesAtMs(), floor.nowMs() + model.cancelLatencyMs())),
                slot.queue()));
        runDue(ticket);
    }

    @Override
    public void withdraw(Ticket ticket, String reason) {
        report(ticket, OrderStatus.CANCELLED, reason);
    }

    @Override
    public long nextDueMs() {
        long dueMs = Desk.NEVER;
        if (!slots.isEmpty()) {
            for (Slot slot : slots.values()) {
                Ticket ticket = blotter.ticket(slot.orderId());
                dueMs = Math.min(
                        Math.min(dueMs, arrivalMs(ticket, slot)), Math.min(slot.cancelAtMs(), expiryMs(ticket)));
            }
        }
        return dueMs;
    }

    private long arrivalMs(Ticket ticket, Slot slot) {
        if (slot.queue() != null) {
            return Desk.NEVER;
        } else if (board.book(ticket.bracket()).isLive()) {
            return slot.arrivesAtMs();
        }
        return ticket.terms().tif().rests() ? Desk.NEVER : slot.arrivesAtMs() + BOOK_WAIT_MS;
    }

    private static long expiryMs(Ticket ticket) {
        Long expiresAtMs = ticket.terms().expiresAtMs();
        return ticket.terms().tif() == TimeInForce.GTD && expiresAtMs != null ? expiresAtMs : Desk.NEVER;
    }

    @Override
    public void runDue() {
        blotter.tickets().forEach(this::runDue);
    }

    @Override
    public void clockSetBack() {
        long arrivalMs = floor.nowMs() + model.latencyMs();
        slots.replaceAll((orderId, slot) -> new Slot(
                orderId,
                Math.min(slot.arrivesAtMs(), arrivalMs),
                slot.cancelAtMs() == Desk.NEVER ? Desk.NEVER : Math.min(slot.cancelAtMs(), arrivalMs),
                slot.queue()));
    }

    private void runDue(Ticket ticket) {
        long nowMs = floor.nowMs();
        if (expiryMs(ticket) <= nowMs) {
            report(ticket, OrderStatus.EXPIRED, "it reached expiresAt");
            return;
        }
        if (arrivalMs(ticket, slot(ticket)) <= nowMs) {
            arrive(ticket);
        }
        if (ticket.order().status().isWorking() && slot(ticket).cancelAtMs() <= nowMs) {
            report(ticket, OrderStatus.CANCELLED, "cancelled by the strategy");
        }
    }

    private void arrive(Ticket ticket) {
        Intent.Limit terms = ticket.terms();
        long offeredMicros = offeredMicros(ticket);
        if (!board.book(ticket.bracket()).isLive()) {
            report(ticket, OrderStatus.CANCELLED, "the market had no book within " + BOOK_WAIT_MS / 1000 + " seconds");
        } else if (offeredMicros > 0 && terms.postOnly()) {
            report(ticket, OrderStatus.REJECTED, "the post-only order would cross the book");
        } else if (offeredMicros > 0
                && terms.side() == Side.BUY
                && Micros.notional(ticket.remainingMicros(), ticket.limitMicros()) < model.minMarketableBuyMicros()) {
            report(
                    ticket,
                    OrderStatus.REJECTED,
                    "a marketable buy must be worth at least $" + Micros.toDecimal(model.minMarketableBuyMicros()));
        } else if (terms.tif() == TimeInForce.FOK && offeredMicros < ticket.remainingMicros()) {
            report(ticket, OrderStatus.CANCELLED, "the book could not fill it whole");
        } else {
            takeFromBook(ticket, false);
            if (terms.tif().rests()) {
                put(slot(ticket)
                        .queued(
                                model.queuePosition()
                                        ? QueuePosition.behind(sizeAtOwnPriceMicros(ticket))
                                        : QueuePosition.FRONT));
                report(ticket, OrderStatus.OPEN, null);
            } else {
                report(ticket, OrderStatus.CANCELLED, "the book had no more within the limit");
            }
        }
    }

    /** What the book offers within the order's limit. */
    private long offeredMicros(Ticket ticket) {
        Ladder offers = offers(ticket);
        long total = 0;
        for (int rank = 0; rank < offers.count() && ticket.accepts(offers.priceMicros(rank)); rank++) {
            total += wholeLots(offers.sizeMicros(rank));
        }
        return total;
    }

    private void takeFromBook(Ticket ticket, boolean maker) {
        Side side = ticket.bookSide().opposite();
        Ladder offers = offers(ticket);
        for (int rank = 0; rank < offers.count() && ticket.accepts(offers.priceMicros(rank)); rank++) {
            long qty = Math.min(ticket.remainingMicros(), wholeLots(offers.sizeMicros(rank)));
            if (qty > 0) {
                board.take(ticket.bracket(), side, offers(ticket).rankOf(offers.priceMicros(rank)), qty);
                long price = maker
                        ? ticket.limitMicros()
                        : slipped(ticket, ticket.terms().outcome().mirror(offers.priceMicros(rank)));
                blotter.fill(
                        ticket,
                        qty,
                        price,
                        maker ? 0 : board.market(ticket.bracket()).fees().takerFeeMicros(qty, price),
                        maker);
            }
        }
    }

    private long slipped(Ticket ticket, long priceMicros) {
        if (board.book(ticket.bracket()).status() != Book.Status.MARKED) {
            return priceMicros;
        }
        long slip = model.slippageMicros(
                ticket.orderId(), floor.nowMs(), board.market(ticket.bracket()).tickMicros());
        return ticket.terms().side() == Side.BUY
                ? Math.min(ticket.limitMicros(), priceMicros + slip)
                : Math.max(ticket.limitMicros(), priceMicros - slip);
    }

    @Override
    public void bookChanged(int bracket) {
        if (slots.isEmpty() || !board.book(bracket).isLive()) {
            return;
        }
        for (Ticket ticket : resting(bracket)) {
            put(slot(ticket).queued(queue(ticket).afterLevel(sizeAtOwnPriceMicros(ticket), floor.nowMs())));
            if (offeredMicros(ticket) > 0) {
                takeFromBook(ticket, true);
                report(ticket, OrderStatus.OPEN, null);
            }
        }
    }

    @Override
    public void traded(Input.Traded trade) {
        long leftMicros = trade.sizeMicros();
        for (Ticket ticket : resting(trade.bracket())) {
            if (ticket.bookSide() == trade.takerSide() || !ticket.accepts(trade.priceMicros())) {
                continue;
            }
            // A print beyond the order's price means that everything at its price has gone.
            QueuePosition queue = trade.priceMicros() == ticket.bookPriceMicros() ? queue(ticket) : QueuePosition.FRONT;
            long qty = Math.min(ticket.remainingMicros(), wholeLots(queue.reachingMicros(leftMicros, floor.nowMs())));
            put(slot(ticket).queued(queue.afterTrade(leftMicros, floor.nowMs())));
            if (qty > 0) {
                leftMicros -= qty;
                blotter.fill(ticket, qty, ticket.limitMicros(), 0, true);
                report(ticket, OrderStatus.OPEN, null);
            }
        }
    }

    /** In price and then time priority. */
    private List<Ticket> resting(int bracket) {
        return slots.values().stream()
                .filter(slot -> slot.queue() != null)
                .map(slot -> blotter.ticket(slot.orderId()))
                .filter(ticket -> ticket.bracket() == bracket && expiryMs(ticket) > floor.nowMs())
                .sorted(Comparator.comparingLong(
                        ticket -> ticket.bookSide() == Side.BUY ? -ticket.bookPriceMicros() : ticket.bookPriceMicros()))
                .toList();
    }

    private void report(Ticket ticket, OrderStatus status, @Nullable String reason) {
        blotter.report(ticket, status, reason);
        if (!ticket.order().status().isWorking()) {
            slots.remove(ticket.orderId());
        }
    }

    private Ladder offers(Ticket ticket) {
        return board.book(ticket.bracket()).ladder(ticket.bookSide().opposite());
    }

    private long sizeAtOwnPriceMicros(Ticket ticket) {
        return board.book(ticket.bracket()).ladder(ticket.bookSide()).sizeAtMicros(ticket.bookPriceMicros());
    }

    private static long wholeLots(long sizeMicros) {
        return sizeMicros - sizeMicros % Admission.LOT_MICROS;
    }

    private Slot slot(Ticket ticket) {
        return requireNonNull(slots.get(ticket.orderId()));
    }

    private QueuePosition queue(Ticket ticket) {
        return requireNonNull(slot(ticket).queue());
    }

    private void put(Slot slot) {
        slots.put(slot.orderId(), slot);
    }

    @Override
    public boolean awaitsVenue() {
        return slots.values().stream().anyMatch(slot -> slot.queue() == null || slot.cancelAtMs() != Desk.NEVER);
    }

    @Override
    public State state() {
        return new Slots(List.copyOf(slots.values()));
    }
}
