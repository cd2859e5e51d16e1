package dev.isobar.core.account;

/** Whether a strategy needs to be long and short of one instrument at once. */
public enum Hedging {
    REQUIRED,
    FORBIDDEN,
    ALLOWED
}
