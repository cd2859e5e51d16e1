package dev.isobar.core.fx;

import dev.isobar.core.Side;

/** One side of one instrument. Its open profit is marked at mid. */
public record FxPosition(String instrument, Side side, long units, long averagePriceNanos, long unrealizedMicros) {}
