package dev.isobar.core.weather;

import dev.isobar.core.market.FeeSchedule;
import dev.isobar.core.market.Market;

/** A market together with the temperatures on which it pays. */
public record BracketMarket(
        String marketId, String label, Bracket bracket, long tickMicros, long minSizeMicros, FeeSchedule fees) {
    static BracketMarket of(Market market, Bracket bracket) {
        return new BracketMarket(
                market.marketId(), market.label(), bracket, market.tickMicros(), market.minSizeMicros(), market.fees());
    }

    Market market() {
        return new Market(marketId, label, tickMicros, minSizeMicros, fees);
    }
}
