package dev.isobar.backtest.engine;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * What one run came to, or several added up.
 *
 * @param orders every order placed, the {@code denied} among them
 * @param maxDrawdown the deepest fall of equity from an earlier peak, in money
 * @param stateJson the strategy's last {@code getState()}
 */
public record RunResult(
        long ticks,
        long orders,
        long denied,
        long fills,
        BigDecimal fees,
        BigDecimal initialCash,
        BigDecimal finalEquity,
        long closedTrades,
        BigDecimal closedPnl,
        BigDecimal maxDrawdown,
        boolean settled,
        @Nullable String stateJson) {

    public BigDecimal pnl() {
        return finalEquity.subtract(initialCash);
    }

    /** Sums every figure. The summed drawdown is what the runs would lose together if each fell at once. */
    public RunResult plus(RunResult later) {
        return new RunResult(
                ticks + later.ticks,
                orders + later.orders,
                denied + later.denied,
                fills + later.fills,
                fees.add(later.fees),
                initialCash.add(later.initialCash),
                finalEquity.add(later.finalEquity),
                closedTrades + later.closedTrades,
                closedPnl.add(later.closedPnl),
                maxDrawdown.add(later.maxDrawdown),
                settled && later.settled,
                later.stateJson);
    }
}
