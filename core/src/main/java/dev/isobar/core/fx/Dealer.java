package dev.isobar.core.fx;

import dev.isobar.core.Micros;
import dev.isobar.core.Side;
import dev.isobar.core.risk.Risk;
import dev.isobar.core.session.Desk;
import dev.isobar.core.session.Floor;
import dev.isobar.core.strategy.Reply;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns the strategy's calls into orders, or denies them. It also closes the positions of a session that has stopped. */
final class Dealer {
    private static final long FIRST_CLOSE_RETRY_MS = 1_000;
    private static final long LAST_CLOSE_RETRY_MS = 300_000;

    private final Floor floor;
    private final QuoteBoard board;
    private final FxLedger ledger;
    private final FxBlotter blotter;
    private final Deals deals;
    private final FxVenue venue;
    private long nextCloseMs = Long.MIN_VALUE;
    private long closeRetryMs = FIRST_CLOSE_RETRY_MS;

    Dealer(Floor floor, QuoteBoard board, FxLedger ledger, FxBlotter blotter, Deals deals, FxVenue venue) {
        this.floor = floor;
        this.board = board;
        this.ledger = ledger;
        this.blotter = blotter;
        this.deals = deals;
        this.venue = venue;
    }

    /** With a {@code refusal}, every new order is denied for it. */
    void act(long requestId, FxCall.Action call, Signals signals, @Nullable String refusal) {
        switch (call) {
            case FxCall.Cancel(String orderId) ->
                blotter.byOrderId(orderId)
                        .ifPresentOrElse(
                                ticket -> {
                                    deals.placed(requestId, call, List.of(ticket.order));
                                    venue.cancel(ticket, "the strategy cancelled it");
                                },
                                () -> decline(requestId, "There is no open order " + orderId));
            case FxCall.Action _ when refusal == null && deals.resume(requestId, call) -> {}
            case FxCall.Submit(FxOrder.Terms terms) -> place(requestId, call, List.of(terms), signals, refusal);
            case FxCall.Close(String instrument) -> {
                List<FxOrder.Terms> sides = closingTerms(instrument);
                if (sides.isEmpty()) {
                    decline(requestId, "There is no open position in " + instrument + " to close");
                } else {
                    place(requestId, call, sides, signals, refusal);
                }
            }
        }
    }

    private void decline(long requestId, String mistake) {
        floor.agenda().postReply(new Reply.Declined(requestId, mistake, false));
    }

    private List<FxOrder.Terms> closingTerms(String instrument) {
        return Stream.of(Side.values())
                .map(held -> FxOrder.Terms.closing(
                        instrument,
                        held,
                        ledger.units(instrument, held)
                                - blotter.workingUnits(instrument, held.opposite(), FxOrder.Terms::closes)))
                .filter(terms -> terms.units() > 0)
                .toList();
    }

    private void place(
            long requestId, FxCall.Action call, List<FxOrder.Terms> all, Signals signals, @Nullable String refusal) {
        List<FxOrder> orders = new ArrayList<>();
        List<FxTicket> admitted = new ArrayList<>();
        for (FxOrder.Terms terms : all) {
            String denial = refusal == null ? denial(terms) : refusal;
            if (denial == null) {
                admitted.add(blotter.enter(terms, signals, true, venue.clientIdPrefix()));
            }
            orders.add(denial == null ? admitted.getLast().order : blotter.deny(terms, denial));
        }
        deals.placed(requestId, call, orders);
        admitted.forEach(venue::place);
    }

    private @Nullable String denial(FxOrder.Terms terms) {
        String instrument = terms.instrument();
        if (board.seen(instrument) == null) {
            return "there is no price for " + instrument + " yet";
        } else if (!board.isTradeable(instrument)) {
            return "the price of " + instrument + " is stale, or its market is closed";
        } else if (board.findConversion(instrument) == null) {
            return "there is no price yet that converts " + Instruments.quoteCurrency(instrument)
                    + " to the account's currency";
        }
        long unitsWithEarlierOrders = terms.units() + blotter.workingUnits(instrument, terms.side(), _ -> true);
        boolean reduces =
                terms.closes() || ledger.closingUnits(terms, unitsWithEarlierOrders) == unitsWithEarlierOrders;
        long worthMicros = board.worthMicros(instrument, terms.units());
        // What a reversal closes is counted out once, and not in again.
        long releasedMicros = 2 * board.worthMicros(instrument, ledger.closingUnits(terms, terms.units()));
        return floor.risk()
                .admit(
                        new Risk.Proposal(
                                Micros.toDecimal(worthMicros),
                                Micros.toDecimal(exposureMicros() - releasedMicros),
                                blotter.count(),
                                reduces),
                        floor.nowMs());
    }

    /** What the positions are worth, and what the working orders could add. */
    private long exposureMicros() {
        return ledger.holdings().stream()
                        .mapToLong(holding -> board.worthMicros(holding.instrument(), holding.units()))
                        .sum()
                + blotter.openOrders().stream()
                        .filter(order -> !order.terms().closes())
                        .mapToLong(order -> board.worthMicros(order.terms().instrument(), order.remainingUnits()))
                        .sum();
    }

    /** Closes what can be closed now, once no order can change the positions any more. Failures are retried ever more slowly. */
    void closeAll() {
        if (blotter.count() > 0 || !venue.isReconciled() || floor.nowMs() < nextCloseMs) {
            return;
        }
        List<Holding> closable = ledger.holdings().stream()
                .filter(holding -> board.isTradeable(holding.instrument()))
                .toList();
        for (Holding holding : closable) {
            FxOrder.Terms terms = FxOrder.Terms.closing(
                    holding.instrument(), holding.side(), Math.min(holding.units(), FxOrder.MAX_UNITS));
            venue.place(blotter.enter(terms, Signals.NONE, false, venue.clientIdPrefix()));
        }
        if (!closable.isEmpty()) {
            nextCloseMs = floor.nowMs() + closeRetryMs;
            closeRetryMs = Math.min(2 * closeRetryMs, LAST_CLOSE_RETRY_MS);
        }
    }

    long nextCloseMs() {
        return nextCloseMs > floor.nowMs() && !ledger.isFlat() ? nextCloseMs : Desk.NEVER;
    }
}
