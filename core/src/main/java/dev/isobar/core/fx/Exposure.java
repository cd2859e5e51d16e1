package dev.isobar.core.fx;

import dev.isobar.core.Micros;
import dev.isobar.core.Side;
import dev.isobar.core.session.Floor;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * The most that the positions could come to be worth, at today's mid, whichever of the working orders fill. On a netting
 * account that is when all the orders on one side do.
 */
final class Exposure {
    private final Floor floor;
    private final QuoteBoard board;
    private final FxLedger ledger;
    private final FxBlotter blotter;

    Exposure(Floor floor, QuoteBoard board, FxLedger ledger, FxBlotter blotter) {
        this.floor = floor;
        this.board = board;
        this.ledger = ledger;
        this.blotter = blotter;
    }

    /** What it would be if this order filled too. */
    long withMicros(FxOrder.Terms terms) {
        String instrument = terms.instrument();
        long units = ledger.isHedging() ? worstUnits(instrument) : reachUnits(instrument, terms.side());
        return othersMicros(instrument) + board.worthMicros(instrument, Math.max(0, units + terms.units()));
    }

    /**
     * Whether the order can only reduce a position, together with the working orders that it must reckon with. A market
     * order or a stop reckons only with its own kind, so that no resting order keeps a position from being protected.
     */
    boolean reduces(FxOrder.Terms terms) {
        long units = terms.units()
                + blotter.workingUnits(
                        terms.instrument(),
                        terms.side(),
                        other -> terms.type() == FxOrder.Type.LIMIT
                                || (other.terms().type() == terms.type() && !other.isBeingCancelled()));
        return terms.closes() || ledger.closingUnits(terms, units) == units;
    }

    /** Whether it is a stop for no more than the position, whose side could not end up with more than that. It may be a stop's successor. */
    boolean isHarmlessStop(FxOrder.Terms terms) {
        long held = ledger.units(terms.instrument(), terms.side().opposite());
        return terms.type() == FxOrder.Type.STOP
                && ledger.closingUnits(terms, terms.units()) == terms.units()
                && reachUnits(terms.instrument(), terms.side()) + terms.units() <= held;
    }

    /**
     * The resting orders on one side that must be gone for the limit to hold with so many more units there. Stops that
     * protect the position are the last to go, and otherwise the newest go first.
     */
    List<FxTicket> excess(String instrument, Side side, long moreUnits) {
        if (!floor.risk().limitsExposure() || ledger.isHedging()) {
            return List.of();
        }
        List<FxTicket> protective = protectiveStops();
        List<FxTicket> candidates = blotter.tickets().reversed().stream()
                .filter(ticket -> ticket.terms().instrument().equals(instrument)
                        && ticket.terms().side() == side
                        && ticket.terms().type() != FxOrder.Type.MARKET)
                .sorted(Comparator.comparing((FxTicket ticket) -> ticket.cancelReason == null)
                        .thenComparing(protective::contains))
                .toList();
        List<FxTicket> excess = new ArrayList<>();
        long units = reachUnits(instrument, side) + moreUnits;
        for (FxTicket ticket : candidates) {
            if (fits(instrument, side, units)) {
                break;
            }
            excess.add(ticket);
            units -= ticket.order.remainingUnits();
        }
        return excess;
    }

    /** Prices may have carried the session over its limit. Orders that make that no worse are not to blame. */
    private boolean fits(String instrument, Side side, long units) {
        return units <= ledger.units(instrument, side.opposite())
                || floor.risk()
                        .allowsExposure(
                                Micros.toDecimal(othersMicros(instrument) + board.worthMicros(instrument, units)));
    }

    /** The stops that could only reduce a position, even if all of them filled. Those nearest to the price come first. */
    List<FxTicket> protectiveStops() {
        List<FxTicket> stops = blotter.tickets().stream()
                .filter(ticket -> ticket.terms().type() == FxOrder.Type.STOP && ticket.cancelReason == null)
                .sorted(Comparator.comparingLong(ticket -> ticket.terms().side() == Side.BUY
                        ? ticket.terms().priceNanos()
                        : -ticket.terms().priceNanos()))
                .toList();
        List<FxTicket> protective = new ArrayList<>();
        for (FxTicket stop : stops) {
            FxOrder.Terms terms = stop.terms();
            long units = stop.order.remainingUnits()
                    + protective.stream()
                            .filter(other -> other.terms().instrument().equals(terms.instrument()))
                            .mapToLong(other -> other.order.remainingUnits())
                            .sum();
            if (ledger.closingUnits(terms, units) == units) {
                protective.add(stop);
            }
        }
        return protective;
    }

    private long othersMicros(String instrument) {
        return Stream.concat(
                        ledger.holdings().stream().map(Holding::instrument),
                        blotter.openOrders().stream().map(order -> order.terms().instrument()))
                .distinct()
                .filter(other -> !other.equals(instrument))
                .mapToLong(other -> board.worthMicros(other, worstUnits(other)))
                .sum();
    }

    private long worstUnits(String instrument) {
        return ledger.isHedging()
                ? Stream.of(Side.values())
                        .mapToLong(side -> ledger.units(instrument, side)
                                + blotter.workingUnits(
                                        instrument,
                                        side,
                                        ticket -> !ticket.terms().closes()))
                        .sum()
                : Math.max(reachUnits(instrument, Side.BUY), reachUnits(instrument, Side.SELL));
    }

    /** The position on one side, if every order on that side filled. Negative if it would still be on the other. */
    private long reachUnits(String instrument, Side side) {
        return ledger.units(instrument, side)
                - ledger.units(instrument, side.opposite())
                + blotter.workingUnits(instrument, side, _ -> true);
    }
}
