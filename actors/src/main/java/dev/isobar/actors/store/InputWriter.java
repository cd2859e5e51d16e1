package dev.isobar.actors.store;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.isobar.actors.format.InputCodec;
import dev.isobar.core.session.Input;
import java.time.Duration;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.PreparedBatch;

/**
 * Writes each input once, however many sessions saw it. Feeds hand every session the same immutable object, so its
 * identity is the key, and an input that no session saw is never written. For one thread.
 *
 * <p>A session's steps are a list of numbers. For each step: the time since the step before, the count of inputs, and
 * for each input its chunk (less the chunk before) and its place there.
 */
final class InputWriter {
    /** An input older than this is written afresh, so a chunk can go this long after the steps of its time. */
    static final Duration REUSED_FOR = Duration.ofMinutes(2);

    private static final long REUSED_FOR_MS = REUSED_FOR.toMillis();

    private record Place(long chunk, int index, long timeMs) {}

    private final Cache<Input, Place> written =
            Caffeine.newBuilder().weakKeys().executor(Runnable::run).build();

    /** Random, so that nodes need not agree on it. */
    private long lastChunk = new SplittableRandom().nextLong() >>> 2;

    Chunk begin() {
        return new Chunk(++lastChunk);
    }

    /** The inputs that one transaction adds. They are one row of the table {@code inputs}. */
    final class Chunk {
        private final long id;
        private final List<Input> fresh = new ArrayList<>();

        /** Of every input met so far, new or not. The sessions of one event have the same inputs, and this map answers faster than the weak one. */
        private final IdentityHashMap<Input, Place> places = new IdentityHashMap<>();

        private long newestMs;

        private Chunk(long id) {
            this.id = id;
        }

        PreparedBatch bind(PreparedBatch row, long commitStep, Entry.StepsRow entry) {
            LongStream.Builder numbers = LongStream.builder();
            long timeMs = 0;
            long previousChunk = 0;
            for (InputStore.Step step : entry.steps()) {
                numbers.add(step.timeMs() - timeMs).add(step.inputs().size());
                timeMs = step.timeMs();
                for (Input input : step.inputs()) {
                    Place place = place(input, timeMs);
                    numbers.add(place.chunk() - previousChunk).add(place.index());
                    previousChunk = place.chunk();
                }
            }
            newestMs = Math.max(newestMs, timeMs);
            InputStore.Beginning beginning = entry.beginning();
            return row.bind("step", commitStep)
                    .bind("time", timeMs)
                    .bind("data", InputCodec.writeNumbers(numbers.build().toArray()))
                    .bind("spec", beginning == null ? null : beginning.spec())
                    .bind("state", beginning == null ? null : beginning.state());
        }

        private Place place(Input input, long timeMs) {
            Place place = places.computeIfAbsent(input, written::getIfPresent);
            if (place == null || (place.chunk() != id && timeMs - place.timeMs() >= REUSED_FOR_MS)) {
                place = new Place(id, fresh.size(), timeMs);
                fresh.add(input);
                places.put(input, place);
            }
            return place;
        }

        void write(Handle handle) {
            if (!fresh.isEmpty()) {
                handle.createUpdate(InputStore.SQL.get("insert-tape"))
                        .bind("id", id)
                        .bind("time", newestMs)
                        .bind("data", InputCodec.writeInputs(fresh))
                        .execute();
            }
        }

        /** Only once the transaction has committed may later ones point into it. */
        void committed() {
            fresh.forEach(input -> written.put(input, requireNonNull(places.get(input))));
        }
    }
}
