package dev.isobar.feeds;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Replies and recordings of the real services, read where they lie. Tests that use them carry the tag "shared". */
public final class Shared {
    private Shared() {}

    public static Path path(String name) {
        return Path.of(System.getProperty("isobar.shared"), "data", name);
    }

    public static String text(String name) {
        try {
            return Files.readString(path(name));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
