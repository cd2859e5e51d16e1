package dev.isobar.core.bracket;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The net cash paid for what is held in each market. The cost of the shares would not do: it carries each half of a minted
 * pair at fifty cents, however little the other half was sold for.
 */
final class Stakes {
    record Stake(int bracket, long micros) {}

    private final Map<Integer, Long> byBracket = new TreeMap<>();

    Stakes(List<Stake> saved) {
        saved.forEach(stake -> byBracket.put(stake.bracket(), stake.micros()));
    }

    void pay(int bracket, long micros) {
        if (micros > 0) {
            byBracket.merge(bracket, micros, Long::sum);
        }
    }

    /** A profit earns no credit, and no more is at stake than what is left could still pay. */
    void receive(int bracket, long micros, long highestPayoutMicros) {
        long left = Math.clamp(byBracket.getOrDefault(bracket, 0L) - micros, 0, highestPayoutMicros);
        if (left == 0) {
            byBracket.remove(bracket);
        } else {
            byBracket.put(bracket, left);
        }
    }

    long totalMicros() {
        return byBracket.values().stream().mapToLong(Long::longValue).sum();
    }

    List<Stake> state() {
        return byBracket.entrySet().stream()
                .map(stake -> new Stake(stake.getKey(), stake.getValue()))
                .toList();
    }
}
