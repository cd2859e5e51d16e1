package dev.isobar.host.compile;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Texts by the hash of what they were made from, in memory and on disk. A disk entry starts with a checksum, so a
 * damaged one counts as missing. A disk that cannot be written only makes the next run slower.
 */
public final class ContentCache {
    private static final Logger LOG = LoggerFactory.getLogger(ContentCache.class);
    private static final long MEMORY_CHARS = 16_000_000;
    private static final long DISK_BYTES = 256_000_000;
    private static final int WRITES_BETWEEN_TRIMS = 64;

    private final Path folder;
    private final AtomicLong writes = new AtomicLong();
    private final AtomicBoolean warned = new AtomicBoolean();
    private final Cache<String, String> memory = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(MEMORY_CHARS)
            .<String, String>weigher((key, text) -> key.length() + text.length())
            .build();

    public ContentCache(Path folder) {
        this.folder = folder;
    }

    public Optional<String> get(String key) {
        String known = memory.getIfPresent(key);
        if (known != null) {
            return Optional.of(known);
        }
        try {
            String[] entry = Files.readString(folder.resolve(key)).split("\n", 2);
            if (entry.length == 2 && entry[0].equals(Sha256.of(key, entry[1]))) {
                memory.put(key, entry[1]);
                return Optional.of(entry[1]);
            }
            LOG.debug("Cache entry {} is damaged, and will be rebuilt", key);
        } catch (IOException e) {
            LOG.trace("No usable cache entry {}", key, e);
        }
        return Optional.empty();
    }

    public void put(String key, String text) {
        memory.put(key, text);
        try {
            Files.createDirectories(folder);
            Path draft = Files.createTempFile(folder, key, ".tmp");
            Files.writeString(draft, Sha256.of(key, text) + "\n" + text);
            Files.move(draft, folder.resolve(key), StandardCopyOption.ATOMIC_MOVE);
            if (writes.getAndIncrement() % WRITES_BETWEEN_TRIMS == 0) {
                trim();
            }
        } catch (IOException | UncheckedIOException e) {
            if (warned.compareAndSet(false, true)) {
                LOG.warn("Cannot write the cache in {}, so work will be repeated: {}", folder, e.toString());
            }
        }
    }

    /** Deletes the oldest entries past the size bound. */
    private void trim() throws IOException {
        record Entry(Path file, long writtenMs, long bytes) {}
        List<Entry> newestFirst;
        try (Stream<Path> files = Files.list(folder)) {
            newestFirst = files.map(file -> new Entry(
                            file, file.toFile().lastModified(), file.toFile().length()))
                    .sorted(Comparator.comparingLong(Entry::writtenMs).reversed())
                    .toList();
        }
        long total = 0;
        for (Entry entry : newestFirst) {
            total += entry.bytes();
            if (total > DISK_BYTES) {
                Files.deleteIfExists(entry.file());
            }
        }
    }
}
