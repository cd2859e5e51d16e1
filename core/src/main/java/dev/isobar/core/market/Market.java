package dev.isobar.core.market;

import dev.isobar.core.weather.Bracket;

/** One bracket of an event, traded as YES and NO shares. */
public record Market(
        String marketId, String label, Bracket bracket, long tickMicros, long minSizeMicros, FeeSchedule fees) {

    public Market withTickMicros(long newTickMicros) {
        return new Market(marketId, label, bracket, newTickMicros, minSizeMicros, fees);
    }
}
