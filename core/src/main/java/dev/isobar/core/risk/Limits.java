package dev.isobar.core.risk;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** A session's risk limits, in its account's currency. Null means no limit. */
public record Limits(
        @Nullable BigDecimal maxOrderUsd,
        @Nullable BigDecimal maxExposureUsd,
        @Nullable BigDecimal maxLossUsd,
        @Nullable Integer maxOpenOrders,
        @Nullable Integer maxOrdersPerMinute) {

    public static final Limits NONE = new Limits(null, null, null, null, null);
}
