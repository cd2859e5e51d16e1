package dev.isobar.simulator;

import dev.isobar.core.Micros;
import java.util.HashMap;
import java.util.Map;

/** What the wallet holds on chain. */
final class Funds {
    long cashMicros = Micros.of(10_000);
    boolean approved = true;
    private final Map<String, Long> shares = new HashMap<>();

    long sharesMicros(String tokenId) {
        return shares.getOrDefault(tokenId, 0L);
    }

    void move(String tokenId, long sharesMicros, long cashChangeMicros) {
        shares.merge(tokenId, sharesMicros, Long::sum);
        cashMicros += cashChangeMicros;
    }
}
