package dev.isobar.core.polymarket;

import dev.isobar.core.Micros;
import dev.isobar.core.Side;
import dev.isobar.core.order.OrderTerms;
import dev.isobar.core.order.Outcome;
import dev.isobar.core.order.TimeInForce;
import org.jspecify.annotations.Nullable;

/** All that goes into a signed order but the wallet, so that its hash is known before it is signed. */
public record ClobOrder(
        Contract contract,
        Outcome outcome,
        Side side,
        long qtyMicros,
        long priceMicros,
        long tickMicros,
        TimeInForce tif,
        boolean postOnly,
        @Nullable Long expiresAtMs,
        long salt,
        long timestampMs)
        implements OrderTerms {
    public String tokenId() {
        return contract.tokenId(outcome);
    }

    /** Whether it could trade with an order on any token. A bid for NO is an offer of YES. */
    public boolean crosses(String otherTokenId, Side otherSide, long otherPriceMicros) {
        boolean sameToken = otherTokenId.equals(tokenId());
        if (!otherTokenId.equals(contract.yesTokenId()) && !otherTokenId.equals(contract.noTokenId())) {
            return false;
        }
        long against = sameToken ? otherPriceMicros : Micros.ONE - otherPriceMicros;
        boolean opposed = sameToken == (otherSide != side);
        return opposed && (side == Side.BUY ? priceMicros >= against : priceMicros <= against);
    }
}
