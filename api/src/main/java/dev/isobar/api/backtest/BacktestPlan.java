package dev.isobar.api.backtest;

import dev.isobar.core.backtest.Preset;
import dev.isobar.core.market.MarkSpread;
import dev.isobar.core.risk.Limits;
import dev.isobar.host.CompiledStrategy;
import java.math.BigDecimal;

/** Everything that decides a backtest's result, besides its data. */
public record BacktestPlan(
        CompiledStrategy strategy,
        String configJson,
        BigDecimal cash,
        Limits limits,
        Preset preset,
        long seed,
        MarkSpread marks,
        FxPlan fx) {}
