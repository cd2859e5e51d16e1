package dev.isobar.feeds.polymarket.clob;

import dev.isobar.core.polymarket.Wallet;
import dev.isobar.feeds.FeedException;
import dev.isobar.feeds.polymarket.chain.Relayer;
import dev.isobar.feeds.polymarket.clob.Preflight.Grade;
import dev.isobar.feeds.polymarket.clob.Preflight.Verdict;
import dev.isobar.feeds.polymarket.signing.WalletAddresses;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/**
 * Finds out whether the settings name the wallet that the account trades through. The venue says so only by refusing an
 * order, so this goes by the addresses that follow from the key, and by which of those exist or hold money.
 */
final class WalletCheck {
    private final ClobClient client;
    private final Relayer relayer;
    private final Wallet configured;
    private final List<Wallet> possible;

    WalletCheck(ClobClient client, Relayer relayer) {
        this.client = client;
        this.relayer = relayer;
        this.configured = client.wallet();
        this.possible = WalletAddresses.of(configured.keyAddress());
    }

    /** Blocks. */
    Verdict run() {
        Optional<Wallet> atAddress = possible.stream()
                .filter(wallet -> wallet.address().equals(configured.address()))
                .findFirst();
        if (atAddress.isPresent() && !atAddress.get().equals(configured)) {
            return new Verdict(Grade.FAIL, "that address is the key's " + remedy(atAddress.get()));
        }
        boolean plainKey = configured.type() == Wallet.Type.KEY;
        if (plainKey && client.hasTradedFrom(configured.address())) {
            return new Verdict(Grade.OK, "a plain key, which has traded here before");
        }
        boolean funded = isFunded(configured);
        boolean inUse = !plainKey && atAddress.isPresent() && funded;
        // An account can have wallets of two kinds, and one that holds money is taken to be the one that is meant.
        Optional<Wallet> real = find(funded)
                .filter(found -> !found.equals(configured) && (!inUse || found.type() == configured.type()));
        if (real.isPresent()) {
            return new Verdict(Grade.FAIL, "the account has a " + remedy(real.get()));
        } else if (plainKey) {
            return new Verdict(
                    Grade.WARN,
                    "a plain key trades only if Polymarket has allowed it, and this one never has. New accounts have a"
                            + " deposit wallet: set ISOBAR_POLYMARKET_WALLET_TYPE=deposit and ISOBAR_POLYMARKET_WALLET");
        } else if (atAddress.isEmpty()) {
            Wallet expected = possible.stream()
                    .filter(wallet -> wallet.type() == configured.type())
                    .findFirst()
                    .orElseThrow();
            return new Verdict(
                    Grade.WARN,
                    "that address does not follow from the key, whose %s wallet would be %s"
                            .formatted(word(configured), expected.address()));
        }
        return new Verdict(Grade.OK, "the key's " + word(configured) + " wallet");
    }

    /**
     * The wallet that the account seems to have. A funded one comes before one that only exists, unless the configured
     * one is funded.
     */
    private Optional<Wallet> find(boolean configuredIsFunded) {
        List<Wallet> deployed = possible.stream()
                .filter(wallet -> wallet.type() == Wallet.Type.DEPOSIT || wallet.type() == Wallet.Type.SAFE)
                .filter(wallet -> isKnownTrue(() -> relayer.isDeployed(wallet)))
                .toList();
        // The order book gives a balance for each kind, so only the relayer can tell the two deposit wallets apart.
        Optional<Wallet> funded = configuredIsFunded
                ? Optional.empty()
                : Stream.concat(deployed.stream(), possible.stream())
                        .filter(wallet -> isKnownTrue(() -> isFunded(wallet)))
                        .findFirst();
        return funded.or(() -> deployed.contains(configured)
                ? Optional.of(configured)
                : deployed.stream().findFirst());
    }

    private boolean isFunded(Wallet wallet) {
        return client.collateral(wallet.type()).balanceMicros() > 0;
    }

    /** A question about a wallet that the account lacks may be refused, and the relayer is not needed to trade. */
    private static boolean isKnownTrue(BooleanSupplier question) {
        try {
            return question.getAsBoolean();
        } catch (FeedException _) {
            return false;
        }
    }

    private static String remedy(Wallet wallet) {
        return "%s wallet. Set ISOBAR_POLYMARKET_WALLET_TYPE=%s and ISOBAR_POLYMARKET_WALLET=%s"
                .formatted(word(wallet), word(wallet), wallet.address());
    }

    static String word(Wallet wallet) {
        return wallet.type().name().toLowerCase(Locale.ROOT);
    }
}
