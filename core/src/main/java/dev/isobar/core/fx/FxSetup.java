package dev.isobar.core.fx;

import dev.isobar.core.account.FinancingRates;
import dev.isobar.core.gateway.VenueLink;
import java.math.BigDecimal;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What is fixed for the life of an FX desk.
 *
 * @param maxPriceAgeMs no order is placed on a price that arrived longer ago
 * @param dataInstruments in a backtest, those that its data holds; null in a served session
 */
public record FxSetup(
        String currency,
        BigDecimal cash,
        long maxPriceAgeMs,
        @Nullable Set<String> dataInstruments,
        Account account) {
    public sealed interface Account {}

    /** {@code marginRate} is the fraction of a position's worth that it ties up. */
    public record Simulated(FxFillModel fills, BigDecimal marginRate, Map<String, FinancingRates> financing, long seed)
            implements Account {
        /** Leverage of 50. */
        public static final BigDecimal DEFAULT_MARGIN_RATE = new BigDecimal("0.02");
    }

    /**
     * A share of an account at a venue.
     *
     * @param link as it was when the session was created
     */
    public record Live(boolean hedging, VenueLink link) implements Account {}

    boolean isBacktest() {
        return dataInstruments != null;
    }
}
