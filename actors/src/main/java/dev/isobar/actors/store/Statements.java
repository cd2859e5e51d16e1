package dev.isobar.actors.store;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** The statements of one SQL file, each under a line {@code -- name: its-name}. */
final class Statements {
    private final Map<String, String> byName = new HashMap<>();

    Statements(String fileName) {
        try (InputStream file = requireNonNull(Statements.class.getResourceAsStream(fileName), fileName)) {
            Arrays.stream(new String(file.readAllBytes(), StandardCharsets.UTF_8).split("(?m)^-- name: ", -1))
                    .skip(1)
                    .map(section -> section.split("\\R", 2))
                    .forEach(section -> byName.put(
                            section[0], section[1].replaceAll("(?m)^--.*", "").strip()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    String get(String name) {
        return requireNonNull(byName.get(name), name);
    }
}
