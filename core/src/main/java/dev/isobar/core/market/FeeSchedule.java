package dev.isobar.core.market;

import dev.isobar.core.Micros;
import java.math.BigDecimal;
import java.math.RoundingMode;

/** A taker pays {@code shares × rate × (p × (1 − p))^exponent}, to five decimals. A maker pays nothing. */
public record FeeSchedule(BigDecimal rate, int exponent) {
    public static final FeeSchedule FREE = new FeeSchedule(BigDecimal.ZERO, 1);

    public long takerFeeMicros(long qtyMicros, long priceMicros) {
        if (rate.signum() == 0) {
            return 0;
        }
        BigDecimal price = BigDecimal.valueOf(priceMicros, 6);
        BigDecimal curve = price.multiply(BigDecimal.ONE.subtract(price)).pow(exponent);
        return Micros.of(
                BigDecimal.valueOf(qtyMicros, 6).multiply(rate).multiply(curve).setScale(5, RoundingMode.HALF_UP));
    }
}
