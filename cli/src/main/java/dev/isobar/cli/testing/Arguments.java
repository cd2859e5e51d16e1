package dev.isobar.cli.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.isobar.actors.Json;
import dev.isobar.core.BadInputException;
import java.util.ArrayList;
import java.util.List;

/** The arguments of one call from a test, read in order. */
final class Arguments {
    private final JsonNode values;
    private final List<String> names = new ArrayList<>();
    private int read;

    Arguments(JsonNode values) {
        this.values = values;
    }

    Argument next(String name) {
        names.add(name);
        return new Argument(name, values.path(read++));
    }

    /** One or more, given one by one or in one list. */
    List<Argument> rest(String name) {
        ArrayNode rest = Json.MAPPER.createArrayNode();
        while (read < values.size()) {
            rest.add(values.get(read++));
        }
        return new Argument(name, rest.size() == 1 ? rest.get(0) : rest).oneOrMore();
    }

    void requireNoMore() {
        if (read < values.size()) {
            throw new BadInputException("it takes %s, and was given %d"
                    .formatted(names.isEmpty() ? "no arguments" : "only " + String.join(", ", names), values.size()));
        }
    }
}
