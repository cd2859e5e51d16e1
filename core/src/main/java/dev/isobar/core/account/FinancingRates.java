package dev.isobar.core.account;

import java.math.BigDecimal;

/** Yearly fractions of a position's worth that it earns. A negative rate is paid. */
public record FinancingRates(BigDecimal longRate, BigDecimal shortRate) {}
