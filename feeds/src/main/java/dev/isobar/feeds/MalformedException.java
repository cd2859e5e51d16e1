package dev.isobar.feeds;

/** A value in a frame, reply or line that cannot be right. Whoever catches it knows where it came from. */
public final class MalformedException extends RuntimeException {
    public MalformedException(String message) {
        super(message, null, false, false);
    }
}
