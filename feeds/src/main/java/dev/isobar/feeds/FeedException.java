package dev.isobar.feeds;

import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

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

    /** What to tell a user of a stage or stream that has failed. */
    public static String messageOf(@Nullable Throwable failure) {
        return switch (failure) {
            case null -> "it ended";
            case CompletionException wrapper -> messageOf(wrapper.getCause());
            case FeedException known -> String.valueOf(known.getMessage());
            default -> failure.getClass().getSimpleName();
        };
    }
}
