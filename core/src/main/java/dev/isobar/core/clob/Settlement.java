package dev.isobar.core.clob;

/** Where a matched trade stands on chain. Only {@code PENDING} can change. */
public enum Settlement {
    PENDING,
    CONFIRMED,
    FAILED
}
