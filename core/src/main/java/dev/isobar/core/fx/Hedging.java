package dev.isobar.core.fx;

/** Whether a strategy needs to be long and short of one instrument at once. */
public enum Hedging {
    REQUIRED,
    FORBIDDEN,
    ALLOWED
}
