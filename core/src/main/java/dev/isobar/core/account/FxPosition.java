package dev.isobar.core.account;

import dev.isobar.core.Side;
import java.math.BigDecimal;

/** One side of one instrument. {@code qty} is in units, and its open profit is marked at mid. */
public record FxPosition(String instrument, Side side, BigDecimal qty, long averagePriceNanos, long unrealizedMicros) {}
