package dev.isobar.feeds.polymarket;

/**
 * How the venue knows one market.
 *
 * @param version {@code v1} or {@code v2}, which trade on different exchanges
 * @param conditionId 32 bytes in hex, as the order book spells it
 */
public record Contract(
        String marketId, String version, String conditionId, String yesTokenId, String noTokenId, boolean negRisk) {}
