package dev.isobar.simulator;

/** The generation of Polymarket's protocol that an event is listed under. */
public enum MarketVersion {
    V1,
    V2
}
