package dev.isobar.simulator.polymarket;

/** How the market socket fills {@code epoch} and {@code seq}. The venue's rule is only partly known, so there are several. */
public enum Numbering {
    /** Neither key is sent, as before the NEX engine. */
    NONE,
    /** Each token counts its own changes. This is the default. */
    PER_TOKEN,
    /** YES and NO take turns at one counter. */
    PER_MARKET,
    /** All tokens take turns at one counter. */
    PER_SOCKET,
    /** Each token uses a number for two changes. */
    REPEATING,
    /** Each token's number rises by more than one. */
    JUMPING,
    /** Each change has an epoch of its own. */
    EPOCH_PER_CHANGE
}
