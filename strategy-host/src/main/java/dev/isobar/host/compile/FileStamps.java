package dev.isobar.host.compile;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The files that some work looked at, missing ones too, and how each was then. Safe to share between threads. */
public final class FileStamps {
    /** The key tells a file that was replaced, or a link that now leads elsewhere, from one that was left alone. */
    private record Stamp(
            long bytes, FileTime modified, @Nullable Object key) {}

    private final Map<Path, Optional<Stamp>> stamps = new ConcurrentHashMap<>();

    /** Call it before reading the file, so that a change during the read counts as a change. */
    public void note(Path file) {
        stamps.computeIfAbsent(file, FileStamps::stampOf);
    }

    public Set<Path> files() {
        return Collections.unmodifiableSet(stamps.keySet());
    }

    public Optional<Path> anyChanged() {
        return stamps.entrySet().stream()
                .filter(noted -> !noted.getValue().equals(stampOf(noted.getKey())))
                .map(Map.Entry::getKey)
                .findAny();
    }

    private static Optional<Stamp> stampOf(Path file) {
        try {
            BasicFileAttributes now = Files.readAttributes(file, BasicFileAttributes.class);
            return Optional.of(new Stamp(now.size(), now.lastModifiedTime(), now.fileKey()));
        } catch (IOException e) {
            return Optional.empty();
        }
    }
}
