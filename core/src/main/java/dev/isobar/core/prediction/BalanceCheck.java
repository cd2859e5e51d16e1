package dev.isobar.core.prediction;

import dev.isobar.core.Micros;
import dev.isobar.core.gateway.VenueReport;
import dev.isobar.core.order.Outcome;
import dev.isobar.core.polymarket.Contract;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Holds the wallet's balances against the ledger. Others may share the wallet, so only a shortfall counts. A reading is
 * from some moment since the one before, so it is compared with the least that the session has owned outright since then.
 */
final class BalanceCheck {
    /** The venue's balances trail the chain. */
    static final int READINGS_BEFORE_ALARM = 3;

    /** The venue does not say which way it rounds fees. */
    private static final long CASH_TOLERANCE_MICROS = 5 * Micros.CENT;

    private final MarketBoard board;
    private final Ledger ledger;
    private final Blotter blotter;
    private final List<Contract> contracts;
    private final EarlyRedemptions redemptions;
    private final Map<String, Long> leastSharesMicros = new HashMap<>();
    private long leastCashMicros = Long.MAX_VALUE;
    private int shortReadings;

    BalanceCheck(
            EarlyRedemptions redemptions, MarketBoard board, Ledger ledger, Blotter blotter, List<Contract> contracts) {
        this.ledger = ledger;
        this.redemptions = redemptions;
        this.board = board;
        this.blotter = blotter;
        this.contracts = contracts;
    }

    /** Call whenever what the session owns outright may have changed. */
    void observe() {
        leastCashMicros = Math.min(leastCashMicros, blotter.availableCashMicros());
        for (Contract contract : contracts) {
            int marketIndex = board.indexOf(contract.marketId());
            for (Outcome outcome : Outcome.values()) {
                long owned = board.isResolved(marketIndex) ? 0 : blotter.availableSharesMicros(marketIndex, outcome);
                leastSharesMicros.merge(contract.tokenId(outcome), owned, Math::min);
            }
        }
    }

    /** Returns the shortfall, once it has lasted. */
    @Nullable
    String read(VenueReport.Balances wallet) {
        observe();
        String shortfall = shortfall(wallet);
        shortReadings = shortfall == null ? 0 : shortReadings + 1;
        leastCashMicros = Long.MAX_VALUE;
        leastSharesMicros.clear();
        observe();
        return shortReadings >= READINGS_BEFORE_ALARM ? shortfall : null;
    }

    private @Nullable String shortfall(VenueReport.Balances wallet) {
        long surplusMicros = wallet.cashMicros() - ledger.cashMicros();
        boolean sound = true;
        for (Contract contract : contracts) {
            List<Outcome> lacking = Stream.of(Outcome.values())
                    .filter(outcome -> heldMicros(wallet, contract, outcome)
                            <= ownedMicros(contract, outcome) - OrderChecks.LOT_MICROS)
                    .toList();
            sound &= lacking.isEmpty();
            if (!lacking.isEmpty() && !mayBeRedeemed(wallet, contract, lacking, surplusMicros)) {
                Outcome outcome = lacking.getFirst();
                return "the wallet holds %s %s shares of market %s, and the session counts on %s"
                        .formatted(
                                Micros.toDecimal(heldMicros(wallet, contract, outcome)),
                                outcome,
                                contract.marketId(),
                                Micros.toDecimal(ownedMicros(contract, outcome)));
            }
        }
        if (sound) {
            redemptions.noteSoundReading(surplusMicros);
        }
        return wallet.cashMicros() + CASH_TOLERANCE_MICROS < leastCashMicros
                ? "the wallet holds $%s, and the session counts on $%s"
                        .formatted(Micros.toDecimal(wallet.cashMicros()), Micros.toDecimal(leastCashMicros))
                : null;
    }

    /** A redemption takes all the shares of an outcome, and pays a dollar for each share of one of them. */
    private boolean mayBeRedeemed(
            VenueReport.Balances wallet, Contract contract, List<Outcome> lacking, long surplusMicros) {
        long leastPayoutMicros = lacking.stream()
                .mapToLong(outcome -> ownedMicros(contract, outcome))
                .min()
                .orElseThrow();
        return lacking.stream().allMatch(outcome -> heldMicros(wallet, contract, outcome) < OrderChecks.LOT_MICROS)
                && redemptions.explains(
                        board.indexOf(contract.marketId()), leastPayoutMicros - CASH_TOLERANCE_MICROS, surplusMicros);
    }

    /** A token that was not read lacks nothing. */
    private static long heldMicros(VenueReport.Balances wallet, Contract contract, Outcome outcome) {
        return wallet.sharesMicros().getOrDefault(contract.tokenId(outcome), Long.MAX_VALUE);
    }

    private long ownedMicros(Contract contract, Outcome outcome) {
        return leastSharesMicros.getOrDefault(contract.tokenId(outcome), 0L);
    }
}
