package dev.isobar.feeds;

/** A request to an outside service failed. The message is fit for a log or a user, and holds no secret. */
public final class FeedException extends RuntimeException {
    private final boolean permanent;

    private FeedException(String message, boolean permanent) {
        super(message, null, false, false);
        this.permanent = permanent;
    }

    public static FeedException temporary(String message) {
        return new FeedException(message, false);
    }

    public static FeedException permanent(String message) {
        return new FeedException(message, true);
    }

    /** Whether the service refused the request itself, so that repeating it will not help. */
    public boolean permanent() {
        return permanent;
    }
}
