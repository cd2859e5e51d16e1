package dev.isobar.core;

/** A user's mistake. The message names the cause and the remedy, and is shown without a stack trace. */
public class BadInputException extends RuntimeException {
    public BadInputException(String message) {
        super(message);
    }

    public BadInputException(String message, Throwable cause) {
        super(message, cause);
    }
}
