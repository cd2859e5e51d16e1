package dev.isobar.core.prediction;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The net cash paid for what is held in each market. The cost of the shares would not do: it carries each half of a minted
 * pair at fifty cents, however little the other half was sold for.
 */
final class Stakes {
    record Stake(int marketIndex, long micros) {}

    private final Map<Integer, Long> byMarket = new TreeMap<>();

    Stakes(List<Stake> saved) {
        saved.forEach(stake -> byMarket.put(stake.marketIndex(), stake.micros()));
    }

    void pay(int marketIndex, long micros) {
        if (micros > 0) {
            byMarket.merge(marketIndex, micros, Long::sum);
        }
    }

    /** The stake never goes below zero, nor above the most that the remaining shares could pay. */
    void receive(int marketIndex, long micros, long highestPayoutMicros) {
        long left = Math.clamp(byMarket.getOrDefault(marketIndex, 0L) - micros, 0, highestPayoutMicros);
        if (left == 0) {
            byMarket.remove(marketIndex);
        } else {
            byMarket.put(marketIndex, left);
        }
    }

    long totalMicros() {
        return byMarket.values().stream().mapToLong(Long::longValue).sum();
    }

    List<Stake> state() {
        return byMarket.entrySet().stream()
                .map(stake -> new Stake(stake.getKey(), stake.getValue()))
                .toList();
    }
}
