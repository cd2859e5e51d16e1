package dev.isobar.simulator.polymarket;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;

/** Puts {@code epoch} and {@code seq} on books and changes. A book carries the number of the last change before it. */
final class FrameNumbers {
    private static final int JUMP = 7;

    private final Map<String, Long> counts = new HashMap<>();
    private Numbering numbering = Numbering.PER_TOKEN;
    private UUID epoch = UUID.randomUUID();

    /** Starts a new epoch, whose counters start again. */
    void restart(Numbering next) {
        numbering = next;
        epoch = UUID.randomUUID();
        counts.clear();
    }

    ObjectNode book(ObjectNode book) {
        return stamp(book, counts.getOrDefault(counter(book, book), 0L));
    }

    /** Any other message is left as it is. */
    JsonNode changes(JsonNode message) {
        for (JsonNode entry : message.path("price_changes")) {
            if (numbering == Numbering.EPOCH_PER_CHANGE) {
                epoch = UUID.randomUUID();
            }
            stamp((ObjectNode) entry, counts.merge(counter(message, entry), 1L, Long::sum));
        }
        return message;
    }

    private String counter(JsonNode message, JsonNode entry) {
        return switch (numbering) {
            case PER_SOCKET -> "";
            case PER_MARKET -> message.path("market").asText();
            case NONE, PER_TOKEN, REPEATING, JUMPING, EPOCH_PER_CHANGE ->
                entry.path("asset_id").asText();
        };
    }

    private ObjectNode stamp(ObjectNode json, long count) {
        long seq = numbering == Numbering.REPEATING ? count / 2 : numbering == Numbering.JUMPING ? count * JUMP : count;
        return numbering == Numbering.NONE
                ? json
                : json.put("epoch", epoch.toString()).put("seq", seq);
    }
}
