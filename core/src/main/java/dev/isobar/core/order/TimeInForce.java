package dev.isobar.core.order;

public enum TimeInForce {
    /** Rests until filled or cancelled. */
    GTC,
    /** Rests until its expiry. */
    GTD,
    /** Fills whole at once, or not at all. */
    FOK,
    /** Takes what is there and drops the rest. */
    FAK,
    /** Another name for {@link #FAK}. */
    IOC;

    public boolean rests() {
        return this == GTC || this == GTD;
    }
}
