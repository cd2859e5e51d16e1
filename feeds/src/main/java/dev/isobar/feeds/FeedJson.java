package dev.isobar.feeds;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;

/** Exact reading of JSON from outside. Each method throws {@link MalformedException} naming the field. */
public final class FeedJson {
    private static final ObjectMapper MAPPER = JsonMapper.builder()
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    private FeedJson() {}

    public static JsonNode parse(String text) {
        try {
            return MAPPER.readTree(text);
        } catch (JsonProcessingException | NumberFormatException _) {
            throw new MalformedException("not valid JSON: " + Values.excerpt(text));
        }
    }

    public static ObjectNode object() {
        return MAPPER.createObjectNode();
    }

    public static ArrayNode array() {
        return MAPPER.createArrayNode();
    }

    /** The elements of an array, or else the value itself. */
    public static List<JsonNode> oneOrMany(JsonNode node) {
        return node.isArray() ? node.valueStream().toList() : List.of(node);
    }

    /** The elements of a field. A reply without the list is never read as an empty one. */
    public static Stream<JsonNode> list(JsonNode object, String field) {
        if (!object.path(field).isArray()) {
            throw new MalformedException(field + " is missing");
        }
        return object.path(field).valueStream();
    }

    /** Whether the field has a value other than null or the empty text. */
    public static boolean has(JsonNode object, String field) {
        return !object.path(field).asText("").isEmpty();
    }

    public static String text(JsonNode object, String field) {
        if (!has(object, field)) {
            throw new MalformedException(field + " is missing");
        }
        return object.path(field).asText();
    }

    /** A number, whether or not it is quoted. */
    public static BigDecimal decimal(JsonNode object, String field) {
        JsonNode value = object.path(field);
        return value.isNumber() ? value.decimalValue() : Values.decimal(field, text(object, field));
    }

    public static BigDecimal decimal(JsonNode object, String field, BigDecimal whenAbsent) {
        return has(object, field) ? decimal(object, field) : whenAbsent;
    }
}
