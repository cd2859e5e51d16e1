package dev.isobar.backtest;

import dev.isobar.core.account.FinancingRates;
import dev.isobar.core.fx.FxSetup;
import dev.isobar.core.market.Instruments;
import dev.isobar.feeds.prices.PriceOptions;
import java.math.BigDecimal;
import java.util.Map;

/** The part of a plan that only a class-style strategy needs. {@code marginRate} is one over the leverage. */
public record FxPlan(
        PriceOptions prices, String currency, BigDecimal marginRate, Map<String, FinancingRates> financing) {
    public static final FxPlan DEFAULTS =
            new FxPlan(PriceOptions.DEFAULTS, Instruments.USD, FxSetup.Simulated.DEFAULT_MARGIN_RATE, Map.of());
}
