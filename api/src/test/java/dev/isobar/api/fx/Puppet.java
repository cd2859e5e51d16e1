package dev.isobar.api.fx;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.actors.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Builds configs for puppet.ts, and reads its state. */
public final class Puppet {
    private Puppet() {}

    /** Single quotes stand for double ones. */
    public static JsonNode json(String text) {
        return Json.parse(text.replace('\'', '"'));
    }

    /** Each call's result in a line: an error, or else the fields that a test cares about. */
    public static List<String> results(JsonNode state) {
        return state.get("results").valueStream().map(Puppet::describe).toList();
    }

    private static String describe(JsonNode result) {
        if (result.isArray()) {
            return result.valueStream().map(Puppet::describe).toList().toString();
        }
        return Stream.of(
                        "error",
                        "id",
                        "status",
                        "side",
                        "units",
                        "instrument",
                        "filledPrice",
                        "averagePrice",
                        "realizedPL")
                .map(result::path)
                .filter(field -> field.isValueNode() && !field.isNull())
                .map(JsonNode::asText)
                .collect(Collectors.joining(" "));
    }

    /** The first strategy in the description of the class-style interface, as it stands there. */
    public static String minimalExample() throws IOException {
        String text = Files.readString(Path.of(System.getProperty("isobar.shared"), "seeds", "001_strategies.txt"));
        return text.substring(text.indexOf("import type { Strategy,"), text.indexOf("Strategy Interface"));
    }
}
