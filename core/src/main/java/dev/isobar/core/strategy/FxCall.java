package dev.isobar.core.strategy;

import dev.isobar.core.market.CandleQuery;
import dev.isobar.core.order.FxOrder;

/** A call to the broker that a {@link Reply} will answer. */
public sealed interface FxCall {
    /** A call that changes the account, and so takes effect only when the turn ends. */
    sealed interface Action extends FxCall {}

    record Submit(FxOrder.Terms terms) implements Action {}

    /** Closes both sides of the instrument. */
    record Close(String instrument) implements Action {}

    record Cancel(String orderId) implements Action {}

    /** Waits for an instrument's first price. */
    record Price(String instrument) implements FxCall {}

    record Candles(CandleQuery query) implements FxCall {}
}
