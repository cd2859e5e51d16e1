package dev.isobar.actors.monitor;

/** Something that an operator would want to hear of. {@code subject} is a session's id or a feed's event. */
public record Alert(Kind kind, String subject, String text, String dataJson) {
    public enum Kind {
        FILL,
        FAILURE,
        LIMIT,
        DISCREPANCY,
        STALE_FEED,
        KILL_SWITCH
    }

    public Alert with(String newDataJson) {
        return new Alert(kind, subject, text, newDataJson);
    }
}
