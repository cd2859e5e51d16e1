package dev.isobar.core.polymarket;

import dev.isobar.core.order.OrderTerms;
import dev.isobar.core.order.Outcome;

/** A mint, merge or redemption, for the gateway to sign. Only a redemption is about one {@code outcome}. */
public record ChainCall(Kind kind, Contract contract, Outcome outcome, long qtyMicros) implements OrderTerms {
    public enum Kind {
        MINT,
        MERGE,
        REDEEM
    }
}
