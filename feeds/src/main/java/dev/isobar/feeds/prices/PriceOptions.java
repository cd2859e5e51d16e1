package dev.isobar.feeds.prices;

import java.math.BigDecimal;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * What the user says of price files, where they do not say it themselves.
 *
 * @param zone of times that name none
 * @param spreadPips put around data that has one price
 */
public record PriceOptions(
        @Nullable String instrument,
        @Nullable ZoneId zone,
        @Nullable DateOrder dateOrder,
        BigDecimal spreadPips) {
    public static final PriceOptions DEFAULTS = new PriceOptions(null, null, null, BigDecimal.ONE);

    /** How to read a date such as 01/02/2024. */
    public enum DateOrder {
        DMY,
        MDY
    }
}
