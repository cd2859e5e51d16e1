package dev.isobar.core.order;

import org.jspecify.annotations.Nullable;

/** The causes of an order's status that later decisions depend on. Each is shown and stored as its words, so those are fixed. */
public enum StatusCause {
    FX_CANCELLED_BY_STRATEGY("the strategy cancelled it"),
    TRADE_FAILED_ON_CHAIN("a trade failed on chain, and was reversed"),
    OTHER("");

    private final String words;

    StatusCause(String words) {
        this.words = words;
    }

    static StatusCause of(@Nullable String statusReason) {
        for (StatusCause cause : values()) {
            if (cause.words.equals(statusReason)) {
                return cause;
            }
        }
        return OTHER;
    }

    public String words() {
        return words;
    }
}
