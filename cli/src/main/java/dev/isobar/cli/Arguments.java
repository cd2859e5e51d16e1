package dev.isobar.cli;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.actors.Json;
import dev.isobar.core.BadInputException;
import java.math.BigDecimal;

/** Checks and converts the values of options that several commands have. */
final class Arguments {
    private Arguments() {}

    static long minutesToMs(double minutes) {
        if (!(minutes > 0)) {
            throw new BadInputException("--minutes must be above zero");
        }
        return (long) (minutes * 60_000);
    }

    /** JSON keeps its type, and anything else is a text. */
    static JsonNode configValue(String text) {
        try {
            JsonNode value = Json.MAPPER.readTree(text);
            return value.isMissingNode() ? Json.MAPPER.getNodeFactory().textNode(text) : value;
        } catch (JsonProcessingException notJson) {
            return Json.MAPPER.getNodeFactory().textNode(text);
        }
    }

    static BigDecimal inRange(String option, BigDecimal value, BigDecimal min, BigDecimal max) {
        if (value.compareTo(min) < 0 || value.compareTo(max) > 0) {
            throw new BadInputException(option + " must be from " + min + " to " + max + ", and is " + value);
        }
        return value;
    }
}
