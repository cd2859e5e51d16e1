package dev.isobar.host.compile;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;

/** Results in memory, each good until one of the files that it was made from changes. */
public final class StampedCache<V> {
    private static final long MAX_CHARS = 32_000_000;
    private static final int CHARS_PER_STAMP = 300;

    private record Entry<V>(V value, FileStamps madeFrom) {}

    private final Cache<String, Entry<V>> entries;

    public StampedCache(ToIntFunction<V> chars) {
        entries = Caffeine.newBuilder()
                .executor(Runnable::run)
                .maximumWeight(MAX_CHARS)
                .<String, Entry<V>>weigher((key, entry) -> key.length()
                        + chars.applyAsInt(entry.value())
                        + CHARS_PER_STAMP * entry.madeFrom().files().size())
                .build();
    }

    /** {@code onLook} is told the files that the result was made from, as if it were made again. */
    public Optional<V> get(String key, Consumer<Path> onLook) {
        Entry<V> entry = entries.getIfPresent(key);
        if (entry == null) {
            return Optional.empty();
        }
        entry.madeFrom().files().forEach(onLook);
        return entry.madeFrom().anyChanged().isPresent() ? Optional.empty() : Optional.of(entry.value());
    }

    public void put(String key, V value, FileStamps madeFrom) {
        entries.put(key, new Entry<>(value, madeFrom));
    }
}
