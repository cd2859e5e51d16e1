package dev.isobar.core.prediction;

import dev.isobar.core.Side;
import dev.isobar.core.order.Intent;
import dev.isobar.core.order.Order;
import dev.isobar.core.order.OrderStatus;
import dev.isobar.core.session.OrderCall;
import dev.isobar.core.session.SessionEvent;

/** An intent that became an order. */
public record PredictionOrderCall(Order order) implements OrderCall {
    static String subjectOf(Intent.Limit order) {
        return order.marketId() + " " + order.outcome();
    }

    static Purpose purposeOf(Intent.Placement intent) {
        String terms = intent.qty().doubleValue() + " " + intent.reason();
        return switch (intent) {
            case Intent.Limit limit ->
                new Purpose(
                        subjectOf(limit),
                        "order",
                        limit.side(),
                        limit.limitPxCents().doubleValue() + " " + terms,
                        false);
            case Intent.Mint mint -> new Purpose(mint.marketId(), "pairs", Side.BUY, terms, false);
            case Intent.Merge merge -> new Purpose(merge.marketId(), "pairs", Side.SELL, terms, false);
        };
    }

    @Override
    public Purpose purpose() {
        return purposeOf(order.intent());
    }

    @Override
    public OrderCall after(SessionEvent event) {
        return event instanceof SessionEvent.OrderChanged(Order changed) && concerns(changed.orderId())
                ? new PredictionOrderCall(changed)
                : this;
    }

    @Override
    public boolean concerns(String orderId) {
        return order.orderId().equals(orderId);
    }

    /** One that was cancelled still counts: the strategy will be told of it under this id. */
    @Override
    public boolean cameToNothing() {
        return order.status() == OrderStatus.DENIED;
    }
}
