package dev.isobar.core.order;

import dev.isobar.core.Micros;
import dev.isobar.core.Side;

public enum Outcome {
    YES,
    NO;

    /** Converts between this outcome's price and the YES price; the conversion is its own inverse. */
    public long mirror(long priceMicros) {
        return this == YES ? priceMicros : Micros.ONE - priceMicros;
    }

    /** Buying NO is selling YES. */
    public Side mirror(Side side) {
        return this == YES ? side : side.opposite();
    }
}
