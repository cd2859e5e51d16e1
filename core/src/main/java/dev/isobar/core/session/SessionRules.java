package dev.isobar.core.session;

import dev.isobar.core.risk.Limits;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * What is fixed for a session's life.
 *
 * @param served true for a paper or live session: it takes checkpoints, survives crashes, and does what is overdue at the
 *     time of the step. A backtest skips checkpoints, fails at the first crash, and does each thing when it fell due.
 */
public record SessionRules(
        BigDecimal initialCash, Limits limits, @Nullable Long endsAtMs, boolean served) {
    public static final int MAX_CRASHES_IN_A_ROW = 5;
}
