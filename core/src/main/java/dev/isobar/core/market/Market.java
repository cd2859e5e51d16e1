package dev.isobar.core.market;

/** One question of an event, traded as YES and NO shares. */
public record Market(String marketId, String label, long tickMicros, long minSizeMicros, FeeSchedule fees) {
    public Market withTickMicros(long newTickMicros) {
        return new Market(marketId, label, newTickMicros, minSizeMicros, fees);
    }
}
