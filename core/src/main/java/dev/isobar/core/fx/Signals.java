package dev.isobar.core.fx;

import org.jspecify.annotations.Nullable;

/** Why a strategy opens and closes a trade, each as JSON, for the trade journal. */
record Signals(@Nullable String entry, @Nullable String exit) {
    static final Signals NONE = new Signals(null, null);
}
