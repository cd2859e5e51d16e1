package dev.isobar.core.order;

public enum OrderStatus {
    /** On its way to the venue. */
    PENDING,
    OPEN,
    FILLED,
    CANCELLED,
    EXPIRED,
    /** Refused by Isobar; it never left. */
    DENIED,
    /** Refused by the venue. */
    REJECTED,
    /** Sent, with no answer yet. It may be working. */
    UNKNOWN;

    public boolean isWorking() {
        return this == PENDING || this == OPEN || this == UNKNOWN;
    }
}
