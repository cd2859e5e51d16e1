package dev.isobar.core.polymarket;

/**
 * What is fixed about a live Polymarket session.
 *
 * @param saltBase random, so that no two sessions make the same order. An order's salt is this plus its number
 */
public record ClobAccount(Wallet wallet, long saltBase, long sinceMs) {
    public static final String VENUE = "polymarket";

    /** Leaves room for the orders' numbers below 2^53, where JSON numbers stop being exact. */
    public static final long MAX_SALT_BASE = 1L << 52;
}
