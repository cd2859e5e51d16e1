package dev.isobar.core.fx;

import dev.isobar.core.Micros;
import dev.isobar.core.market.Nanos;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;

/** The way from a currency to the account's, at the current mid of each pair on it. */
record Conversion(List<Leg> legs) {
    /** {@code inverted} when the pair is quoted in the currency being left. */
    record Leg(ListedInstrument pair, boolean inverted) {}

    /** Rounds once, to the nearest millionth. */
    long toMicros(BigDecimal amount) {
        BigDecimal dividend = amount;
        BigDecimal divisor = BigDecimal.ONE;
        for (Leg leg : legs) {
            BigDecimal mid = Nanos.toDecimal(leg.pair().quote().midNanos());
            dividend = leg.inverted() ? dividend : dividend.multiply(mid);
            divisor = leg.inverted() ? divisor.multiply(mid) : divisor;
        }
        return Micros.of(dividend.divide(divisor, 6, RoundingMode.HALF_EVEN));
    }

    /** For valuing positions on every tick. Nothing that is booked uses it. */
    double approximateRate() {
        double rate = 1;
        for (int i = 0; i < legs.size(); i++) {
            double mid = Nanos.toDouble(legs.get(i).pair().quote().midNanos());
            rate = legs.get(i).inverted() ? rate / mid : rate * mid;
        }
        return rate;
    }
}
