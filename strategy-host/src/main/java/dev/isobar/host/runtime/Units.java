package dev.isobar.host.runtime;

import dev.isobar.core.Micros;

/** Exact amounts as the numbers that a strategy sees. */
final class Units {
    private Units() {}

    /** Dollars or shares. */
    static double whole(long micros) {
        return micros / (double) Micros.ONE;
    }

    static double cents(long priceMicros) {
        return priceMicros / (double) Micros.CENT;
    }
}
