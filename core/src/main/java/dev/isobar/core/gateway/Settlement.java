package dev.isobar.core.gateway;

/** Where a matched trade stands on chain. Only {@code CONFIRMED} is final: the venue can confirm a trade that had failed. */
public enum Settlement {
    PENDING,
    CONFIRMED,
    FAILED;

    /** Whether this is news after {@code known}. The venue's events can repeat, and come in any order. */
    public boolean supersedes(Settlement known) {
        return switch (known) {
            case PENDING -> this != PENDING;
            case FAILED -> this == CONFIRMED;
            case CONFIRMED -> false;
        };
    }
}
