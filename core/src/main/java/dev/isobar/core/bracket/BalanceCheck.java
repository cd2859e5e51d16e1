package dev.isobar.core.bracket;

import dev.isobar.core.Micros;
import dev.isobar.core.clob.Contract;
import dev.isobar.core.gateway.VenueReport;
import dev.isobar.core.order.Outcome;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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

    private final Board board;
    private final Blotter blotter;
    private final List<Contract> contracts;
    private final Map<String, Long> leastSharesMicros = new HashMap<>();
    private long leastCashMicros = Long.MAX_VALUE;
    private int shortReadings;

    BalanceCheck(Board board, Blotter blotter, List<Contract> contracts) {
        this.board = board;
        this.blotter = blotter;
        this.contracts = contracts;
    }

    /** Call whenever what the session owns outright may have changed. */
    void observe() {
        leastCashMicros = Math.min(leastCashMicros, blotter.availableCashMicros());
        for (Contract contract : contracts) {
            int bracket = board.indexOf(contract.marketId());
            for (Outcome outcome : Outcome.values()) {
                long owned = board.isResolved(bracket) ? 0 : blotter.availableSharesMicros(bracket, outcome);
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
        for (Contract contract : contracts) {
            for (Outcome outcome : Outcome.values()) {
                Long held = wallet.sharesMicros().get(contract.tokenId(outcome));
                long owned = leastSharesMicros.getOrDefault(contract.tokenId(outcome), 0L);
                if (held != null && held + Admission.LOT_MICROS <= owned) {
                    return "the wallet holds %s %s shares of market %s, and the session counts on %s"
                            .formatted(Micros.toDecimal(held), outcome, contract.marketId(), Micros.toDecimal(owned));
                }
            }
        }
        return wallet.cashMicros() + CASH_TOLERANCE_MICROS < leastCashMicros
                ? "the wallet holds $%s, and the session counts on $%s"
                        .formatted(Micros.toDecimal(wallet.cashMicros()), Micros.toDecimal(leastCashMicros))
                : null;
    }
}
