package dev.isobar.core.market;

import dev.isobar.core.Micros;
import java.math.BigDecimal;

/** Exchange rates, exactly, in billionths of the quote currency. */
public final class Nanos {
    public static final long ONE = 1_000_000_000;

    /** The highest price, which leaves room for sums of prices. */
    public static final long MAX = 10_000_000 * ONE;

    private Nanos() {}

    /** To the nearest billionth. The caller has checked that the price is at most {@link #MAX}. */
    public static long of(BigDecimal price) {
        return Micros.of(price.scaleByPowerOfTen(3));
    }

    public static BigDecimal toDecimal(long nanos) {
        return Micros.plain(BigDecimal.valueOf(nanos, 9));
    }

    public static double toDouble(long nanos) {
        return nanos / (double) ONE;
    }
}
