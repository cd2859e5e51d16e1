package dev.isobar.host.meta;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.core.BadInputException;
import dev.isobar.core.Micros;
import dev.isobar.host.compile.HostJson;
import java.math.BigDecimal;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** One input of a strategy's form. {@code defaultValue} is a JSON number, text or boolean. */
public record ConfigField(
        String key,
        Group group,
        String label,
        String type,
        @Nullable JsonNode defaultValue,
        @Nullable Double min,
        @Nullable Double max,
        @Nullable Double step,
        @Nullable String placeholder) {
    public enum Group {
        COMMON,
        BACKTEST,
        /** Paper sessions too. */
        LIVE
    }

    static ConfigField read(String key, Group group, JsonNode field) {
        JsonNode fallback = field.hasNonNull("default") ? field.get("default") : null;
        return new ConfigField(
                key,
                group,
                field.path("label").asText(key),
                field.path("type").asText(typeOf(field.path("default"))),
                fallback,
                number(field.path("min")),
                number(field.path("max")),
                number(field.path("step")),
                field.path("placeholder").textValue());
    }

    private static String typeOf(JsonNode defaultValue) {
        return defaultValue.isNumber() ? "number" : defaultValue.isBoolean() ? "boolean" : "text";
    }

    private static @Nullable Double number(JsonNode value) {
        return value.isNumber() ? value.doubleValue() : null;
    }

    /** A user's value in this field's type. Forms and command lines send everything as text. */
    JsonNode accept(JsonNode given) {
        return switch (type) {
            case "number" -> acceptNumber(given);
            case "boolean" ->
                switch (given.asText().strip().toLowerCase(Locale.ROOT)) {
                    case "true" -> HostJson.MAPPER.getNodeFactory().booleanNode(true);
                    case "false" -> HostJson.MAPPER.getNodeFactory().booleanNode(false);
                    default -> throw invalid("true or false", given);
                };
            case "text" -> {
                if (!given.isValueNode()) {
                    throw invalid("text", given);
                }
                yield HostJson.MAPPER.getNodeFactory().textNode(given.asText());
            }
            default -> given;
        };
    }

    private JsonNode acceptNumber(JsonNode given) {
        double value;
        try {
            value = new BigDecimal(given.asText().strip()).doubleValue();
        } catch (NumberFormatException e) {
            throw invalid("a number, such as 1.5", given);
        }
        if (!Double.isFinite(value)) {
            throw invalid("a finite number", given);
        }
        if (min != null && value < min) {
            throw invalid("at least " + Micros.plain(BigDecimal.valueOf(min)), given);
        }
        if (max != null && value > max) {
            throw invalid("at most " + Micros.plain(BigDecimal.valueOf(max)), given);
        }
        return HostJson.MAPPER.getNodeFactory().numberNode(value);
    }

    private BadInputException invalid(String expected, JsonNode given) {
        return new BadInputException("Config \"%s\" (%s) must be %s, not %s".formatted(key, label, expected, given));
    }
}
