package dev.isobar.core.prediction;

import dev.isobar.core.order.Intent;
import dev.isobar.core.session.OrderCall;
import dev.isobar.core.session.SessionEvent;

/** A cancel. It is kept when an order follows it, because repeating the cancel after a restart could hit that order. */
public record PredictionCancelCall(Intent.Cancel intent) implements OrderCall {
    @Override
    public Purpose purpose() {
        return new Purpose(intent.orderId() + " in " + intent.marketId(), "cancel", null, "", true);
    }

    @Override
    public OrderCall after(SessionEvent event) {
        return this;
    }

    @Override
    public boolean concerns(String orderId) {
        return false;
    }

    @Override
    public boolean cameToNothing() {
        return true;
    }
}
