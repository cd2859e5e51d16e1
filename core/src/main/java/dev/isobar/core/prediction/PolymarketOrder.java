package dev.isobar.core.prediction;

import static java.util.Objects.requireNonNull;

import dev.isobar.core.Micros;
import dev.isobar.core.Side;
import dev.isobar.core.gateway.Settlement;
import dev.isobar.core.order.Fill;
import dev.isobar.core.order.Order;
import dev.isobar.core.order.OrderStatus;
import dev.isobar.core.polymarket.ClobBrief;
import dev.isobar.core.polymarket.ClobOrder;
import dev.isobar.core.session.Scheduled;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An order that was committed for the venue, with its trades. It outlives its ticket until they have all settled. */
final class PolymarketOrder {
    /**
     * @param basisMicros the average price of the shares before the trade, at which a failed sale puts them back
     * @param freedMicros how much a sale took off the cash at stake
     */
    record Trade(
            String tradeId,
            long qtyMicros,
            List<Fill> fills,
            long basisMicros,
            long freedMicros,
            Settlement settlement) {
        Trade settled(Settlement outcome) {
            return new Trade(tradeId, qtyMicros, fills, basisMicros, freedMicros, outcome);
        }
    }

    record State(Order order, ClobOrder terms, @Nullable String cancelReason, boolean closed, List<Trade> trades) {}

    final Ticket ticket;
    final ClobOrder terms;
    final Map<String, Trade> trades = new LinkedHashMap<>();

    @Nullable
    String cancelReason;

    /** Whether the venue is done with it. */
    boolean closed;

    PolymarketOrder(Ticket ticket, State state) {
        this.ticket = ticket;
        this.terms = state.terms();
        this.cancelReason = state.cancelReason();
        this.closed = state.closed();
        state.trades().forEach(trade -> trades.put(trade.tradeId(), trade));
    }

    String hash() {
        return requireNonNull(ticket.order().venueOrderId());
    }

    OrderStatus status() {
        return ticket.order().status();
    }

    @Nullable
    String statusReason() {
        return ticket.order().statusReason();
    }

    /** Whether so many more shares complete an order that has ended. A FOK or FAK buy spends whole cents, so it can fall short. */
    boolean isFilledBy(long qtyMicros) {
        long leftMicros = Math.max(0, ticket.remainingMicros() - qtyMicros);
        boolean forMoney = terms.side() == Side.BUY && !terms.tif().rests();
        return !status().isWorking()
                && (forMoney ? Micros.notional(leftMicros, terms.priceMicros()) <= Micros.CENT : leftMicros == 0);
    }

    boolean hasTrade(Settlement settlement) {
        return trades.values().stream().anyMatch(trade -> trade.settlement() == settlement);
    }

    boolean isDone() {
        return closed && !hasTrade(Settlement.PENDING);
    }

    boolean isRestingQuietly() {
        return status() == OrderStatus.OPEN && cancelReason == null && !hasTrade(Settlement.PENDING);
    }

    long expiryMs() {
        return terms.expiresAtMs() == null ? Scheduled.NEVER : terms.expiresAtMs();
    }

    ClobBrief.OrderNote note() {
        ClobBrief.Stage stage = closed
                ? ClobBrief.Stage.ENDED
                : status() == OrderStatus.OPEN ? ClobBrief.Stage.ACCEPTED : ClobBrief.Stage.IN_DOUBT;
        return new ClobBrief.OrderNote(
                hash(),
                terms,
                stage,
                cancelReason != null,
                trades.values().stream()
                        .map(trade -> new ClobBrief.TradeNote(trade.tradeId(), trade.qtyMicros(), trade.settlement()))
                        .toList());
    }

    State state() {
        return new State(ticket.order(), terms, cancelReason, closed, List.copyOf(trades.values()));
    }
}
