package dev.isobar.core.session;

public enum SessionStatus {
    STARTING,
    RUNNING,
    PAUSED,
    /** The strategy is down or restarting. Orders and the ledger carry on. */
    RECOVERING,
    STOPPED,
    SETTLED,
    FAILED;

    public boolean hasEnded() {
        return this == STOPPED || this == SETTLED || this == FAILED;
    }
}
