package dev.isobar.core.fx;

import dev.isobar.core.Micros;
import dev.isobar.core.Side;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One side of one instrument, at its average price.
 *
 * @param cost in the quote currency
 * @param feesMicros paid on the way in, and not yet charged to a closed trade
 * @param lots the trades at a live venue that make it up, oldest first
 */
record Holding(
        String instrument,
        Side side,
        long units,
        BigDecimal cost,
        long feesMicros,
        long openedAtMs,
        @Nullable String entrySignal,
        List<Lot> lots) {
    record Lot(String id, long units) {}

    Holding plus(long moreUnits, long priceNanos, long feeMicros, @Nullable String lotId) {
        List<Lot> all = lotId == null
                ? lots
                : Stream.concat(lots.stream(), Stream.of(new Lot(lotId, moreUnits)))
                        .toList();
        return new Holding(
                instrument,
                side,
                units + moreUnits,
                cost.add(amount(moreUnits, priceNanos)),
                feesMicros + feeMicros,
                openedAtMs,
                entrySignal,
                all);
    }

    /** What is left after closing some units: of the named lot, or else of the oldest. */
    Holding minus(long closedUnits, @Nullable String lotId) {
        List<Lot> left = new ArrayList<>();
        long toTake = closedUnits;
        for (Lot lot : lots) {
            long taken = lotId == null || lotId.equals(lot.id()) ? Math.min(toTake, lot.units()) : 0;
            toTake -= taken;
            if (taken < lot.units()) {
                left.add(new Lot(lot.id(), lot.units() - taken));
            }
        }
        return new Holding(
                instrument,
                side,
                units - closedUnits,
                cost.subtract(costOf(closedUnits)),
                feesMicros - feesOf(closedUnits),
                openedAtMs,
                entrySignal,
                List.copyOf(left));
    }

    long unitsInLot(String lotId) {
        return lots.stream()
                .filter(lot -> lot.id().equals(lotId))
                .mapToLong(Lot::units)
                .sum();
    }

    long feesOf(long someUnits) {
        return Micros.proRata(feesMicros, someUnits, units);
    }

    /** In the quote currency. */
    BigDecimal profitOf(long someUnits, long priceNanos) {
        BigDecimal gain = amount(someUnits, priceNanos).subtract(costOf(someUnits));
        return side == Side.BUY ? gain : gain.negate();
    }

    long averagePriceNanos() {
        return Nanos.of(costOf(1));
    }

    /** The rounding stays in what remains, so the parts add up to the whole. */
    private BigDecimal costOf(long someUnits) {
        return cost.multiply(BigDecimal.valueOf(someUnits))
                .divide(BigDecimal.valueOf(units), 9, RoundingMode.HALF_EVEN);
    }

    static BigDecimal amount(long units, long priceNanos) {
        return BigDecimal.valueOf(priceNanos, 9).multiply(BigDecimal.valueOf(units));
    }
}
