package dev.isobar.actors.store;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.isobar.actors.Json;
import java.io.IOException;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one user's JSON from breaking a reply that others read. A {@code state} or {@code config} that a parser would
 * refuse becomes null, and {@code stateError} or {@code configError} says why.
 */
public final class ShownJson {
    /** Leaves room for a reply's own levels within the 1,000 that Jackson reads and writes. */
    public static final int MAX_DEPTH = 900;

    /** A list holds many users' states, and the parsers of several languages give up soon after this. */
    static final int MAX_DEPTH_IN_LIST = 100;

    private static final int MAX_NAME_CHARS = 1_000;
    private static final int MAX_NUMBER_CHARS = 500;

    /** Without an exponent, a number this short is within a double's range. */
    private static final int MAX_PLAIN_CHARS = 300;

    private static final int MAX_TEXT_CHARS = StreamReadConstraints.DEFAULT_MAX_STRING_LEN;
    private static final Map<String, String> SOURCES =
            Map.of("state", "What getState() returned", "config", "The config");

    /** It reads token by token, so it needs no limits of its own. */
    private static final JsonFactory UNLIMITED = JsonFactory.builder()
            .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(Integer.MAX_VALUE)
                    .maxNameLength(Integer.MAX_VALUE)
                    .maxNumberLength(Integer.MAX_VALUE)
                    .maxStringLength(Integer.MAX_VALUE)
                    .build())
            .build();

    private ShownJson() {}

    /** The same text, unless it is an object with a field that cannot be shown. */
    public static String of(String json, int maxDepth) {
        try {
            Map<String, String> faults = faults(json, maxDepth);
            return faults.isEmpty() ? json : without(json, faults);
        } catch (IOException notJson) {
            return json;
        }
    }

    /** For the store's own use of a summary. A damaged one has no fields. */
    static JsonNode read(String json) {
        try {
            return Json.MAPPER.readTree(of(json, MAX_DEPTH_IN_LIST));
        } catch (IOException notJson) {
            return MissingNode.getInstance();
        }
    }

    /** Whether one value can be shown as it is. */
    public static boolean fits(String valueJson) {
        try (JsonParser parser = UNLIMITED.createParser(valueJson)) {
            return fault(parser, MAX_DEPTH) == null;
        } catch (IOException notJson) {
            return false;
        }
    }

    private static Map<String, String> faults(String json, int maxDepth) throws IOException {
        Map<String, String> faults = new HashMap<>();
        try (JsonParser parser = UNLIMITED.createParser(json)) {
            parser.nextToken();
            for (String field = parser.nextFieldName(); field != null; field = parser.nextFieldName()) {
                if (SOURCES.containsKey(field)) {
                    String fault = fault(parser, maxDepth);
                    if (fault != null) {
                        faults.put(field, SOURCES.get(field) + " cannot be shown: " + fault);
                    }
                } else {
                    skipValue(parser);
                }
            }
        }
        return faults;
    }

    /** Reads the next value to its end. */
    private static @Nullable String fault(JsonParser parser, int maxDepth) throws IOException {
        String fault = null;
        int depth = 0;
        do {
            JsonToken token = parser.nextToken();
            if (token == null) {
                return "it is empty";
            }
            depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
            if (fault == null) {
                fault = depth > maxDepth ? "it is nested more than " + maxDepth + " levels deep" : fault(parser, token);
            }
        } while (depth > 0);
        return fault;
    }

    private static @Nullable String fault(JsonParser parser, JsonToken token) throws IOException {
        if (token == JsonToken.FIELD_NAME && parser.getTextLength() > MAX_NAME_CHARS) {
            return "it has a name of more than " + MAX_NAME_CHARS + " characters";
        } else if (token == JsonToken.VALUE_STRING && parser.getTextLength() > MAX_TEXT_CHARS) {
            return "it has a text of more than " + MAX_TEXT_CHARS + " characters";
        } else if (token.isNumeric() && !isOrdinary(parser.getText())) {
            return "it has a number that is too long or out of range";
        }
        return null;
    }

    private static boolean isOrdinary(String number) {
        if (number.length() > MAX_NUMBER_CHARS) {
            return false;
        }
        if (number.length() <= MAX_PLAIN_CHARS && number.indexOf('e') < 0 && number.indexOf('E') < 0) {
            return true;
        }
        try {
            return Math.abs((long) new BigDecimal(number).scale()) < 1_000
                    && Double.isFinite(Double.parseDouble(number));
        } catch (NumberFormatException outOfRange) {
            return false;
        }
    }

    private static String without(String json, Map<String, String> faults) throws IOException {
        StringWriter text = new StringWriter();
        try (JsonParser parser = UNLIMITED.createParser(json);
                JsonGenerator out = UNLIMITED.createGenerator(text)) {
            parser.nextToken();
            out.writeStartObject();
            for (String field = parser.nextFieldName(); field != null; field = parser.nextFieldName()) {
                if (faults.containsKey(field)) {
                    skipValue(parser);
                    out.writeNullField(field);
                    out.writeStringField(field + "Error", faults.get(field));
                } else {
                    out.writeFieldName(field);
                    copyValue(parser, out);
                }
            }
            out.writeEndObject();
        }
        return text.toString();
    }

    private static void skipValue(JsonParser parser) throws IOException {
        parser.nextToken();
        parser.skipChildren();
    }

    /** Numbers keep their spelling. */
    private static void copyValue(JsonParser parser, JsonGenerator out) throws IOException {
        do {
            if (parser.nextToken().isNumeric()) {
                out.writeNumber(parser.getText());
            } else {
                out.copyCurrentEvent(parser);
            }
        } while (parser.getParsingContext().getNestingDepth() > 1);
    }
}
