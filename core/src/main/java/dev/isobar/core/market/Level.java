package dev.isobar.core.market;

/** The total size offered at one price. */
public record Level(long priceMicros, long sizeMicros) {}
