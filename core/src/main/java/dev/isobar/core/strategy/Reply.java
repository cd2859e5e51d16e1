package dev.isobar.core.strategy;

import java.util.Map;

/** The answer to something that a strategy is awaiting. */
public sealed interface Reply {
    long requestId();

    record Fetched(long requestId, String url, int status, Map<String, String> headers, String bodyBase64)
            implements Reply {}

    /** Rejects the strategy's promise. */
    record Refused(long requestId, String reason) implements Reply {}
}
