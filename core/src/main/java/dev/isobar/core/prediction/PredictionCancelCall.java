package dev.isobar.core.prediction;

import dev.isobar.core.order.Intent;
import dev.isobar.core.session.OrderCall;
import dev.isobar.core.session.SessionEvent;

/** A cancel. It is kept only ahead of an order, which it could hit if it were carried out again. */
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
