package dev.isobar.core.account;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * A position, or part of one, that was closed. Prices are in cents for shares, and in the quote currency for a pair.
 *
 * @param held {@code YES} or {@code NO} in a prediction market; {@code LONG} or {@code SHORT} in a currency pair
 * @param pnl net of the fees paid on the way in and out
 * @param entrySignalJson what a class-style strategy gave to {@code setEntrySignal}, and likewise for the exit
 */
public record ClosedTrade(
        String marketId,
        String held,
        BigDecimal qty,
        BigDecimal entryPx,
        BigDecimal exitPx,
        long entryTimeMs,
        long exitTimeMs,
        BigDecimal pnl,
        @Nullable String entryReason,
        @Nullable String exitReason,
        @Nullable String entrySignalJson,
        @Nullable String exitSignalJson) {}
