package dev.isobar.core.fx;

import dev.isobar.core.Micros;
import dev.isobar.core.Side;
import dev.isobar.core.account.FinancingRates;
import dev.isobar.core.market.Granularity;
import dev.isobar.core.market.Instruments;
import dev.isobar.core.market.Quote;
import dev.isobar.core.order.FxOrder;
import dev.isobar.core.order.OrderStatus;
import dev.isobar.core.session.Scheduled;
import dev.isobar.core.session.SessionContext;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** An account that exists only here: it fills at the feed's prices, keeps margin and charges financing. */
final class SimulatedFxBroker implements FxBroker {
    private static final long DAY_MS = Granularity.D.lengthMs();
    private static final BigDecimal DAYS_IN_A_YEAR = BigDecimal.valueOf(365);

    private final SessionContext context;
    private final QuoteBoard board;
    private final FxLedger ledger;
    private final FxBlotter blotter;
    private final FxFillModel model;
    private final double marginRate;
    private final long seed;
    private final Deque<FxTicket> onTheirWay = new ArrayDeque<>(0);
    private Map<String, FinancingRates> financing;
    private long financedDay;
    private long spreadMinute = Long.MIN_VALUE;
    private double spreadFactor;

    SimulatedFxBroker(
            SessionContext context, QuoteBoard board, FxLedger ledger, FxBlotter blotter, FxSetup.Simulated account) {
        this.context = context;
        this.board = board;
        this.ledger = ledger;
        this.blotter = blotter;
        this.model = account.fills();
        this.marginRate = account.marginRate().doubleValue();
        this.seed = account.seed();
        this.financing = account.financing();
        this.financedDay = Math.floorDiv(context.nowMs(), DAY_MS);
        blotter.tickets().stream()
                .filter(ticket -> ticket.order.status() == OrderStatus.PENDING)
                .forEach(onTheirWay::add);
    }

    void setFinancing(Map<String, FinancingRates> rates) {
        financing = rates;
    }

    @Override
    public @Nullable String clientIdPrefix() {
        return null;
    }

    @Override
    public void place(FxTicket ticket) {
        if (model.latencyMs() == 0) {
            arrive(ticket);
        } else {
            onTheirWay.addLast(ticket);
        }
    }

    @Override
    public void cancel(FxTicket ticket, String reason) {
        onTheirWay.remove(ticket);
        blotter.report(ticket, OrderStatus.CANCELLED, reason);
    }

    /** After a restart, an order waits for the feed's first price. */
    @Override
    public long nextDueMs() {
        FxTicket next = onTheirWay.peekFirst();
        return next == null || board.seen(next.terms().instrument()) == null
                ? Scheduled.NEVER
                : Math.min(next.order.createdAtMs() + model.latencyMs(), next.arrivesByMs);
    }

    @Override
    public void runDue() {
        while (nextDueMs() <= context.nowMs()) {
            arrive(onTheirWay.removeFirst());
        }
    }

    @Override
    public void clockSetBack() {
        onTheirWay.forEach(ticket -> ticket.arrivesByMs = context.nowMs());
    }

    private void arrive(FxTicket ticket) {
        if (!board.isTradeable(ticket.terms().instrument())) {
            blotter.report(ticket, OrderStatus.CANCELLED, "the price went stale while the order was on its way");
        } else if (!match(ticket)) {
            blotter.report(ticket, OrderStatus.OPEN, null);
        }
    }

    @Override
    public void endBatch() {
        chargeFinancing();
        if (blotter.count() > 0) {
            for (FxTicket ticket : blotter.tickets()) {
                if (ticket.order.status() == OrderStatus.OPEN
                        && board.isTradeable(ticket.terms().instrument())) {
                    match(ticket);
                }
            }
        }
        // As at OANDA, positions are closed once equity is down to half their margin.
        if (!ledger.isFlat() && 2.0 * (double) ledger.equityMicros() <= ledger.marginedWorthMicros() * marginRate) {
            for (Holding holding : ledger.holdings()) {
                if (board.isTradeable(holding.instrument())) {
                    Side side = holding.side().opposite();
                    long priceNanos = slipped(holding.instrument(), side, touchNanos(holding.instrument(), side));
                    blotter.closeByForce(
                            holding,
                            holding.qtyMicros(),
                            priceNanos,
                            null,
                            "margin close-out, as equity fell to half the margin in use");
                }
            }
        }
    }

    /** Returns whether the order is done with. */
    private boolean match(FxTicket ticket) {
        FxOrder.Terms terms = ticket.terms();
        long touchNanos = touchNanos(terms.instrument(), terms.side());
        long beyondNanos = terms.side() == Side.BUY ? touchNanos - terms.priceNanos() : terms.priceNanos() - touchNanos;
        if ((terms.type() == FxOrder.Type.LIMIT && beyondNanos > 0)
                || (terms.type() == FxOrder.Type.STOP && beyondNanos < 0)) {
            return false;
        }
        long qtyMicros = terms.closes() ? ledger.closingQtyMicros(terms, terms.qtyMicros()) : terms.qtyMicros();
        String shortage = marginShortage(terms);
        if (shortage != null) {
            blotter.report(ticket, OrderStatus.DENIED, shortage);
            return true;
        }
        if (qtyMicros > 0) {
            boolean atItsPrice = model.timeOfDay() && ticket.order.status() == OrderStatus.OPEN;
            long limitNanos = atItsPrice ? terms.priceNanos() : touchNanos;
            blotter.fill(
                    ticket,
                    qtyMicros,
                    terms.type() == FxOrder.Type.LIMIT
                            ? limitNanos
                            : slipped(terms.instrument(), terms.side(), touchNanos),
                    0,
                    null);
        }
        if (qtyMicros < terms.qtyMicros()) {
            blotter.report(ticket, OrderStatus.CANCELLED, "the position had already been closed");
        }
        return true;
    }

    private @Nullable String marginShortage(FxOrder.Terms terms) {
        long same = ledger.qtyMicros(terms.instrument(), terms.side());
        long opposite = ledger.qtyMicros(terms.instrument(), terms.side().opposite());
        long closing = ledger.closingQtyMicros(terms, terms.qtyMicros());
        long addedQtyMicros =
                Math.max(same + terms.qtyMicros() - closing, opposite - closing) - Math.max(same, opposite);
        if (terms.closes() || addedQtyMicros <= 0) {
            return null;
        }
        double neededMicros =
                (ledger.marginedWorthMicros() + (double) board.worthMicros(terms.instrument(), addedQtyMicros))
                        * marginRate;
        return neededMicros <= (double) ledger.equityMicros()
                ? null
                : String.format(
                        Locale.ROOT,
                        "INSUFFICIENT_MARGIN: the positions would need a margin of %.2f, and equity is %.2f",
                        neededMicros / Micros.ONE,
                        Micros.toDecimal(ledger.equityMicros()));
    }

    /** The ask for a buy and the bid for a sale, after the model has widened the spread. */
    private long touchNanos(String instrument, Side side) {
        long minute = Math.floorDiv(context.nowMs(), Granularity.M1.lengthMs());
        if (minute != spreadMinute) {
            spreadMinute = minute;
            // The busiest hours narrow the model's spread, but never below the data's own.
            spreadFactor = Math.max(
                    1, model.spreadFactor() * (model.timeOfDay() ? TradingHours.spreadFactor(context.nowMs()) : 1));
        }
        Quote quote = board.quote(instrument);
        long extraNanos = Math.round((double) (quote.askNanos() - quote.bidNanos()) * (spreadFactor - 1) / 2);
        return side == Side.BUY ? quote.askNanos() + extraNanos : Math.max(1, quote.bidNanos() - extraNanos);
    }

    /** Drawn from the seed and the fill's number, so a restart changes nothing. */
    private long slipped(String instrument, Side side, long priceNanos) {
        double share = new SplittableRandom(new SplittableRandom(seed).nextLong() + blotter.fillCount()).nextDouble();
        long slipNanos = Math.round(share * model.slippagePips() * (double) Instruments.pipNanos(instrument));
        return side == Side.BUY ? priceNanos + slipNanos : Math.max(1, priceNanos - slipNanos);
    }

    /** For each midnight in UTC that a position was held over, weekends included. */
    private void chargeFinancing() {
        long today = Math.floorDiv(context.nowMs(), DAY_MS);
        if (today == financedDay) {
            return;
        }
        for (Holding holding : ledger.holdings()) {
            FinancingRates rates = financing.get(holding.instrument());
            long nights = today - Math.max(financedDay, Math.floorDiv(holding.openedAtMs(), DAY_MS));
            if (rates != null) {
                BigDecimal yearly = Holding.amount(
                                holding.qtyMicros(),
                                board.quote(holding.instrument()).midNanos())
                        .multiply(holding.side() == Side.BUY ? rates.longRate() : rates.shortRate());
                BigDecimal due =
                        yearly.multiply(BigDecimal.valueOf(nights)).divide(DAYS_IN_A_YEAR, MathContext.DECIMAL128);
                ledger.finance(
                        holding.instrument(),
                        board.conversion(holding.instrument()).toMicros(due));
            }
        }
        financedDay = today;
    }

    @Override
    public boolean awaitsAnswer() {
        return !onTheirWay.isEmpty();
    }
}
