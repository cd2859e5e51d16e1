package dev.isobar.feeds;

import java.util.function.Function;

/** A whole reply. {@code service} names who gave it, for messages. */
public record HttpReply(String service, int status, String body) {
    public boolean isSuccess() {
        return status / 100 == 2;
    }

    /** Whether the status shows that the request was not acted on. A 408 can come from a proxy that had passed it on. */
    public boolean isRefusal() {
        return status / 100 == 4 && status != 408;
    }

    public String complaint() {
        return service + " answered " + status + ": " + Values.excerpt(body);
    }

    /** Throws {@link FeedException} unless this is a success that the parser can read. */
    public <T> T parse(Function<String, T> parser) {
        if (!isSuccess()) {
            String message = complaint();
            boolean refused = status < 500 && status != 408 && status != 425 && status != 429;
            throw refused ? FeedException.permanent(message) : FeedException.temporary(message);
        }
        try {
            return parser.apply(body);
        } catch (MalformedException e) {
            throw FeedException.temporary(service + " sent a reply that cannot be read: " + e.getMessage());
        }
    }
}
