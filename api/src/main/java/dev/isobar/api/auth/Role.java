package dev.isobar.api.auth;

/** Each role may do all that the ones before it may. */
public enum Role {
    /** Reads everyone's sessions. */
    VIEWER,
    /** Runs, and sees, only their own. */
    TRADER,
    ADMIN;

    public boolean includes(Role other) {
        return compareTo(other) >= 0;
    }
}
