package dev.isobar.core.prediction;

import static java.util.Objects.requireNonNull;

import dev.isobar.core.Micros;
import dev.isobar.core.Side;
import dev.isobar.core.bracket.FillModel;
import dev.isobar.core.market.Book;
import dev.isobar.core.market.Ladder;
import dev.isobar.core.order.Intent;
import dev.isobar.core.order.Order;
import dev.isobar.core.order.OrderStatus;
import dev.isobar.core.order.TimeInForce;
import dev.isobar.core.risk.Permission;
import dev.isobar.core.session.Input;
import dev.isobar.core.session.Scheduled;
import dev.isobar.core.session.SessionContext;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Matches orders against the feed's books and trades. A taker walks the book and pays the fee. A resting order fills at
 * its own price, free, when the book crosses it or a trade reaches it. Everything is matched on the YES book, so a NO
 * order can never take the same liquidity a second time.
 */
final class SimulatedPredictionBroker implements PredictionBroker {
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

    private final SessionContext context;
    private final MarketBoard board;
    private final Holdings holdings;
    private final Blotter blotter;
    private final FillModel model;
    private final Map<String, Slot> slots = new LinkedHashMap<>();

    private SimulatedPredictionBroker(Parts parts, FillModel model, @Nullable Slots saved) {
        this.context = parts.context();
        this.board = parts.board();
        this.holdings = parts.holdings();
        this.blotter = parts.blotter();
        this.model = model;
        if (saved != null) {
            saved.slots().forEach(this::put);
        }
    }

    static PredictionBroker.Factory factory(FillModel model) {
        return (parts, saved) -> new SimulatedPredictionBroker(parts, model, saved.simulated());
    }

    @Override
    public void place(Ticket ticket) {
        boolean takes = !ticket.terms().postOnly() && (!ticket.terms().tif().rests() || offeredMicros(ticket) > 0);
        long delayMs =
                model.latencyMs() + (takes ? board.market(ticket.marketIndex()).takerDelayMs() : 0);
        put(new Slot(ticket.orderId(), context.nowMs() + delayMs, Scheduled.NEVER, null));
        runDue(ticket);
    }

    @Override
    public void convert(Order order) {
        blotter.bookConversion(order, OrderStatus.FILLED, null, null);
    }

    @Override
    public void payOut(int marketIndex) {
        holdings.payOut(marketIndex, board.payoutMicros(marketIndex));
    }

    @Override
    public void cancel(Ticket ticket) {
        Slot slot = slot(ticket);
        put(new Slot(
                slot.orderId(),
                slot.arrivesAtMs(),
                Math.min(slot.cancelAtMs(), Math.max(slot.arrivesAtMs(), context.nowMs() + model.cancelLatencyMs())),
                slot.queue()));
        runDue(ticket);
    }

    @Override
    public void withdraw(Ticket ticket, String reason) {
        report(ticket, OrderStatus.CANCELLED, reason);
    }

    @Override
    public long nextDueMs() {
        long dueMs = Scheduled.NEVER;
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
            return Scheduled.NEVER;
        } else if (board.book(ticket.marketIndex()).isLive()) {
            return slot.arrivesAtMs();
        }
        return ticket.terms().tif().rests() ? Scheduled.NEVER : slot.arrivesAtMs() + BOOK_WAIT_MS;
    }

    private static long expiryMs(Ticket ticket) {
        Long expiresAtMs = ticket.terms().expiresAtMs();
        return ticket.terms().tif() == TimeInForce.GTD && expiresAtMs != null ? expiresAtMs : Scheduled.NEVER;
    }

    @Override
    public void runDue() {
        blotter.tickets().forEach(this::runDue);
    }

    @Override
    public void clockSetBack() {
        long arrivalMs = context.nowMs() + model.latencyMs();
        slots.replaceAll((orderId, slot) -> new Slot(
                orderId,
                Math.min(slot.arrivesAtMs(), arrivalMs),
                slot.cancelAtMs() == Scheduled.NEVER ? Scheduled.NEVER : Math.min(slot.cancelAtMs(), arrivalMs),
                slot.queue()));
    }

    private void runDue(Ticket ticket) {
        long nowMs = context.nowMs();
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
        if (!board.book(ticket.marketIndex()).isLive()) {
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
                board.take(ticket.marketIndex(), side, offers(ticket).rankOf(offers.priceMicros(rank)), qty);
                long price = maker
                        ? ticket.limitMicros()
                        : slipped(ticket, ticket.terms().outcome().mirror(offers.priceMicros(rank)));
                blotter.fill(
                        ticket,
                        qty,
                        price,
                        maker ? 0 : board.market(ticket.marketIndex()).fees().takerFeeMicros(qty, price),
                        maker);
            }
        }
    }

    private long slipped(Ticket ticket, long priceMicros) {
        if (board.book(ticket.marketIndex()).status() != Book.Status.MARKED) {
            return priceMicros;
        }
        long slip = model.slippageMicros(
                ticket.orderId(),
                context.nowMs(),
                board.market(ticket.marketIndex()).tickMicros());
        return ticket.terms().side() == Side.BUY
                ? Math.min(ticket.limitMicros(), priceMicros + slip)
                : Math.max(ticket.limitMicros(), priceMicros - slip);
    }

    @Override
    public void bookChanged(int marketIndex) {
        if (slots.isEmpty() || !board.book(marketIndex).isLive()) {
            return;
        }
        for (Ticket ticket : resting(marketIndex)) {
            QueuePosition before = queue(ticket);
            QueuePosition after = before.afterLevel(sizeAtOwnPriceMicros(ticket), context.nowMs());
            if (!after.equals(before)) {
                put(slot(ticket).queued(after));
            }
            if (offeredMicros(ticket) > 0) {
                takeFromBook(ticket, true);
                report(ticket, OrderStatus.OPEN, null);
            }
        }
    }

    @Override
    public void traded(Input.Traded trade) {
        long leftMicros = trade.sizeMicros();
        for (Ticket ticket : resting(trade.marketIndex())) {
            if (ticket.bookSide() == trade.takerSide() || !ticket.accepts(trade.priceMicros())) {
                continue;
            }
            // A print beyond the order's price means that everything at its price has gone.
            QueuePosition queue = trade.priceMicros() == ticket.bookPriceMicros() ? queue(ticket) : QueuePosition.FRONT;
            long qty = Math.min(ticket.remainingMicros(), wholeLots(queue.reachingMicros(leftMicros, context.nowMs())));
            put(slot(ticket).queued(queue.afterTrade(leftMicros, context.nowMs())));
            if (qty > 0) {
                leftMicros -= qty;
                blotter.fill(ticket, qty, ticket.limitMicros(), 0, true);
                report(ticket, OrderStatus.OPEN, null);
            }
        }
    }

    /** In price and then time priority. */
    private List<Ticket> resting(int marketIndex) {
        return slots.values().stream()
                .filter(slot -> slot.queue() != null)
                .map(slot -> blotter.ticket(slot.orderId()))
                .filter(ticket -> ticket.marketIndex() == marketIndex && expiryMs(ticket) > context.nowMs())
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
        return board.book(ticket.marketIndex()).ladder(ticket.bookSide().opposite());
    }

    private long sizeAtOwnPriceMicros(Ticket ticket) {
        return board.book(ticket.marketIndex()).ladder(ticket.bookSide()).sizeAtMicros(ticket.bookPriceMicros());
    }

    private static long wholeLots(long sizeMicros) {
        return sizeMicros - sizeMicros % OrderChecks.LOT_MICROS;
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
        return slots.values().stream().anyMatch(slot -> slot.queue() == null || slot.cancelAtMs() != Scheduled.NEVER);
    }

    @Override
    public State state() {
        return new Slots(List.copyOf(slots.values()));
    }

    @Override
    public Permission permission(String marketId) {
        return Permission.GRANTED;
    }

    /** A simulated mint or merge happens at once, so none is ever waiting. */
    @Override
    public void withdrawConversions(Predicate<Order> chosen, String reason) {}

    @Override
    public boolean hasUnconfirmedTrades() {
        return false;
    }

    @Override
    public boolean watchesFailedTrades() {
        return false;
    }

    @Override
    public void close() {}
}
