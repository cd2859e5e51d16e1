package dev.isobar.simulator.polymarket;

import dev.isobar.core.Micros;
import dev.isobar.core.polymarket.Wallet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the wallet holds on chain. */
final class Funds {
    long cashMicros = Micros.of(10_000);
    boolean approved = true;

    /** The kind of wallet that the account has. Null accepts any kind. */
    Wallet.@Nullable Type walletType;

    /** Null accepts any address. */
    @Nullable
    String address;

    private final Map<String, Long> shares = new HashMap<>();

    boolean hasWalletOfType(int signatureType) {
        return walletType == null || walletType.signatureType() == signatureType;
    }

    long sharesMicros(String tokenId) {
        return shares.getOrDefault(tokenId, 0L);
    }

    void move(String tokenId, long sharesMicros, long cashChangeMicros) {
        shares.merge(tokenId, sharesMicros, Long::sum);
        cashMicros += cashChangeMicros;
    }
}
