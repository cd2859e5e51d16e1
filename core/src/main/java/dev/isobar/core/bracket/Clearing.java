package dev.isobar.core.bracket;

import dev.isobar.core.Micros;
import dev.isobar.core.Side;
import dev.isobar.core.clob.Settlement;
import dev.isobar.core.gateway.VenueReport;
import dev.isobar.core.market.FeeSchedule;
import dev.isobar.core.market.Level;
import dev.isobar.core.order.Fill;
import dev.isobar.core.order.OrderStatus;
import dev.isobar.core.order.Outcome;
import dev.isobar.core.session.Floor;
import dev.isobar.core.strategy.LogLevel;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Books live trades. A trade is booked once, when it is first heard of. What it brings in, shares or cash, cannot be used
 * until the chain confirms it, so a trade that fails there can always be taken back.
 */
final class Clearing {
    static final String FAILED_ON_CHAIN = "a trade failed on chain, and was reversed";

    private final Floor floor;
    private final Board board;
    private final Ledger ledger;
    private final Blotter blotter;
    private final Consumer<String> discrepancies;

    Clearing(Floor floor, Board board, Ledger ledger, Blotter blotter, Consumer<String> discrepancies) {
        this.floor = floor;
        this.board = board;
        this.ledger = ledger;
        this.blotter = blotter;
        this.discrepancies = discrepancies;
    }

    void restore(LiveOrder order) {
        order.trades.values().stream()
                .filter(trade -> trade.settlement() == Settlement.PENDING)
                .forEach(trade -> withhold(order, trade, 1));
    }

    /** Repeats, and news older than what is known, change nothing. */
    void hear(LiveOrder order, VenueReport.Matched news) {
        LiveOrder.Trade trade = order.trades.get(news.tradeId());
        if (trade == null) {
            trade = book(order, news);
        }
        if (trade.settlement() == Settlement.PENDING && news.settlement() != Settlement.PENDING) {
            withhold(order, trade, -1);
            trade = trade.settled(news.settlement());
            if (news.settlement() == Settlement.FAILED) {
                reverse(order, trade);
            }
        }
        order.trades.put(trade.tradeId(), trade);
    }

    private LiveOrder.Trade book(LiveOrder order, VenueReport.Matched news) {
        Ticket ticket = order.ticket;
        Outcome outcome = order.terms.outcome();
        long qty = news.qtyMicros();
        if (news.settlement() == Settlement.FAILED) {
            return new LiveOrder.Trade(news.tradeId(), qty, List.of(), 0, 0, Settlement.FAILED);
        }
        long confirmed =
                ledger.heldMicros(ticket.bracket(), outcome) - blotter.withheldSharesMicros(ticket.bracket(), outcome);
        if (order.terms.side() == Side.SELL && qty > confirmed) {
            discrepancies.accept("order %s sold %s shares at the venue, and the session holds %s"
                    .formatted(ticket.orderId(), Micros.toDecimal(qty), Micros.toDecimal(confirmed)));
            return new LiveOrder.Trade(news.tradeId(), qty, List.of(), 0, 0, Settlement.PENDING);
        }
        long basis = ledger.averagePriceMicros(ticket.bracket(), outcome);
        FeeSchedule fees =
                news.maker() ? FeeSchedule.FREE : board.market(ticket.bracket()).fees();
        long stakeBefore = ledger.stakeMicros();
        List<Fill> fills = new ArrayList<>();
        for (Level leg : news.legs()) {
            long fee = fees.takerFeeMicros(leg.sizeMicros(), leg.priceMicros());
            fills.add(blotter.fill(ticket, leg.sizeMicros(), leg.priceMicros(), fee, news.maker()));
        }
        LiveOrder.Trade trade = new LiveOrder.Trade(
                news.tradeId(), qty, fills, basis, Math.max(0, stakeBefore - ledger.stakeMicros()), Settlement.PENDING);
        withhold(order, trade, 1);
        blotter.report(ticket, order.status(), ticket.order().statusReason());
        return trade;
    }

    private void reverse(LiveOrder order, LiveOrder.Trade trade) {
        floor.log(
                LogLevel.WARN,
                "Trade %s of order %s failed on chain, and is reversed"
                        .formatted(trade.tradeId(), order.ticket.orderId()));
        trade.fills().forEach(fill -> blotter.reverse(order.ticket, fill, trade.basisMicros()));
        ledger.restake(order.ticket.bracket(), trade.freedMicros());
        blotter.report(
                order.ticket, order.status().isWorking() ? order.status() : OrderStatus.CANCELLED, FAILED_ON_CHAIN);
    }

    private void withhold(LiveOrder order, LiveOrder.Trade trade, int sign) {
        blotter.withholdStake(sign * trade.freedMicros());
        for (Fill fill : trade.fills()) {
            if (fill.side() == Side.BUY) {
                blotter.withholdShares(order.ticket.bracket(), fill.outcome(), sign * fill.qtyMicros());
            } else {
                blotter.withholdCash(sign * (Micros.notional(fill.qtyMicros(), fill.priceMicros()) - fill.feeMicros()));
            }
        }
    }
}
