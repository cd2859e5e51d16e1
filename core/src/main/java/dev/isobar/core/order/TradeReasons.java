package dev.isobar.core.order;

import org.jspecify.annotations.Nullable;

/** Why a strategy opens and closes a trade, each as JSON, for the trade journal. */
public record TradeReasons(@Nullable String entry, @Nullable String exit) {
    public static final TradeReasons NONE = new TradeReasons(null, null);
}
