package dev.isobar.core.polymarket;

import dev.isobar.core.order.Outcome;

/**
 * How the venue knows one market.
 *
 * @param version {@code v1} or {@code v2}, which trade on different exchanges
 * @param conditionId 32 bytes in hex, as the order book spells it
 */
public record Contract(
        String marketId, String version, String conditionId, String yesTokenId, String noTokenId, boolean negRisk) {
    public String tokenId(Outcome outcome) {
        return outcome == Outcome.YES ? yesTokenId : noTokenId;
    }

    public boolean tradesOnV2() {
        return version.equals("v2");
    }
}
