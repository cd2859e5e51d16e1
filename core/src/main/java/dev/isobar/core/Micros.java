package dev.isobar.core;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;

/**
 * Exact arithmetic in millionths. Money is micro-dollars, a quantity is micro-shares, and a price is micro-dollars a
 * share, so 100 cents is {@link #ONE}. Prices have at most four decimals and fills two, so every product is exact.
 */
public final class Micros {
    public static final long ONE = 1_000_000;
    public static final long CENT = 10_000;

    private Micros() {}

    /** Dollars or shares, to the nearest millionth. Throws {@link ArithmeticException} if it does not fit. */
    public static long of(BigDecimal units) {
        return scaled(units, 6);
    }

    public static long of(long units) {
        return Math.multiplyExact(units, ONE);
    }

    /** A price in cents. Throws {@link ArithmeticException} if it does not fit. */
    public static long ofCents(BigDecimal cents) {
        return scaled(cents, 4);
    }

    public static BigDecimal toDecimal(long micros) {
        return plain(BigDecimal.valueOf(micros, 6));
    }

    public static BigDecimal toCents(long priceMicros) {
        return plain(BigDecimal.valueOf(priceMicros, 4));
    }

    /** What a quantity costs at a price, rounded towards zero. */
    public static long notional(long qtyMicros, long priceMicros) {
        return Math.addExact(Math.multiplyExact(qtyMicros / ONE, priceMicros), qtyMicros % ONE * priceMicros / ONE);
    }

    /** The share {@code part / whole} of an amount, rounded towards zero. */
    public static long proRata(long amount, long part, long whole) {
        return BigInteger.valueOf(amount)
                .multiply(BigInteger.valueOf(part))
                .divide(BigInteger.valueOf(whole))
                .longValueExact();
    }

    /** The same number without trailing zeros or an exponent. */
    public static BigDecimal plain(BigDecimal value) {
        BigDecimal stripped = value.stripTrailingZeros();
        return stripped.scale() < 0 ? stripped.setScale(0) : stripped;
    }

    private static long scaled(BigDecimal value, int decimals) {
        // Judged by magnitude first: rescaling 1e999999999 would take minutes.
        long integerDigits = (long) value.precision() - value.scale();
        if (value.signum() == 0 || integerDigits < -decimals) {
            return 0;
        }
        if (integerDigits > 18) {
            throw new ArithmeticException(value + " is too large");
        }
        return value.movePointRight(decimals)
                .setScale(0, RoundingMode.HALF_EVEN)
                .longValueExact();
    }
}
