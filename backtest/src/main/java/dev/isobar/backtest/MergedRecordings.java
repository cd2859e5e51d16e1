package dev.isobar.backtest;

import static java.util.Objects.requireNonNull;

import dev.isobar.core.BadInputException;
import dev.isobar.core.session.Batch;
import dev.isobar.core.session.Input;
import dev.isobar.feeds.Values;
import dev.isobar.feeds.recording.RecordingReader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Many recordings as one source, in order of time and then of slug. A file is open only from its first line to its last,
 * so memory and descriptors follow the events that are under way, not the length of the data.
 */
final class MergedRecordings implements Batch.Source, AutoCloseable {
    /** A book that nothing changes has no lines, so a recording's books outlive its last line, but not for ever. */
    static final long BOOKS_OUTLIVE_MS = Duration.ofDays(1).toMillis();

    /** A recording, and its place in the queue. */
    private static final class Cursor {
        final Path file;
        final String slug;
        long dueMs;
        long bytesRead;

        @Nullable
        Recording reader;

        @Nullable
        EventReplay replay;

        Cursor(Path file, String slug, long startMs) {
            this.file = file;
            this.slug = slug;
            this.dueMs = startMs;
        }
    }

    private static final Comparator<Cursor> IN_TURN =
            Comparator.<Cursor>comparingLong(cursor -> cursor.dueMs).thenComparing(cursor -> cursor.slug);

    private final BacktestPlan plan;
    private final Consumer<String> warnings;
    private final BiConsumer<String, EventReplay> opened;
    private final Totals totals;
    private final BacktestData data;
    private final PriorityQueue<Cursor> queue;
    private final Set<Assumptions.Caveat> caveats = EnumSet.noneOf(Assumptions.Caveat.class);
    private final int fileCount;
    private int openedCount;
    private int finishedCount;
    private long bytesRead;
    private @Nullable Cursor current;

    /** {@code opened} is told of each event, by slug, just before the batch that lists it. */
    MergedRecordings(
            BacktestPlan plan,
            BacktestData data,
            Totals totals,
            Consumer<String> warnings,
            BiConsumer<String, EventReplay> opened) {
        List<Cursor> cursors = index(data.recordings().all());
        Set<Path> chosen = Set.copyOf(data.recordings().chosen());
        this.plan = plan;
        this.totals = totals;
        this.warnings = warnings;
        this.opened = opened;
        this.data = data;
        this.queue = new PriorityQueue<>(IN_TURN);
        cursors.stream().filter(cursor -> chosen.contains(cursor.file)).forEach(queue::add);
        this.fileCount = queue.size();
    }

    private static List<Cursor> index(List<Path> files) {
        Map<String, Cursor> bySlug = new HashMap<>();
        for (Path file : files) {
            try (RecordingReader reader = RecordingReader.open(file, reportedInItsTurn -> {})) {
                String slug = reader.event().slug();
                if (slug.isBlank()) {
                    throw new BadInputException(file
                            + ":1: slug is missing. A portfolio tells its events apart by it, so give each its own.");
                }
                Cursor twin = bySlug.put(slug, new Cursor(file, slug, reader.startMs()));
                if (twin != null) {
                    throw new BadInputException(twin.file + " and " + file + " both record " + Values.excerpt(slug)
                            + ", and a portfolio holds an event once. Leave one of them out.");
                }
            }
        }
        return bySlug.values().stream().sorted(IN_TURN).toList();
    }

    /** Of the next batch. */
    long nextTimeMs() {
        return queue.element().dueMs;
    }

    @Override
    public boolean hasPastErrors() {
        return true;
    }

    @Override
    public @Nullable Batch next() {
        if (finishedCount == fileCount) {
            return null;
        }
        Cursor cursor = queue.remove();
        current = cursor;
        if (cursor.replay == null) {
            return open(cursor);
        } else if (cursor.reader != null) {
            Batch batch = requireNonNull(cursor.replay.next());
            requeue(cursor, cursor.reader, cursor.replay);
            return ofEvent(cursor.slug, batch);
        }
        caveats.add(Assumptions.Caveat.ABANDONED);
        return ofEvent(cursor.slug, new Batch(cursor.dueMs, List.of(new Input.DataEnded())));
    }

    private Batch open(Cursor cursor) {
        Recording reader = data.open(cursor.file, warnings);
        cursor.reader = reader;
        EventReplay replay = new EventReplay(plan, reader, data, data.detailOf(openedCount));
        cursor.replay = replay;
        openedCount++;
        opened.accept(cursor.slug, replay);
        requeue(cursor, reader, replay);
        Input.ListedEvent listed = new Input.ListedEvent(reader.event(), List.of(), List.of());
        return new Batch(
                reader.startMs(), List.of(new Input.Listed(List.of(listed), Map.of(), openedCount == fileCount)));
    }

    private void requeue(Cursor cursor, Recording reader, EventReplay replay) {
        bytesRead += reader.bytesRead() - cursor.bytesRead;
        cursor.bytesRead = reader.bytesRead();
        Long nextMs = replay.nextTimeMs();
        if (nextMs != null) {
            cursor.dueMs = nextMs;
            queue.add(cursor);
            return;
        }
        reader.close();
        cursor.reader = null;
        finishedCount++;
        caveats.addAll(replay.caveats());
        replay.log().addTo(totals);
        if (!replay.log().hasResolved()) {
            cursor.dueMs = replay.log().lastLineMs() + BOOKS_OUTLIVE_MS;
            queue.add(cursor);
        }
    }

    private static Batch ofEvent(String slug, Batch batch) {
        List<Input.News> news = new ArrayList<>(batch.news().size());
        batch.news().forEach(bare -> news.add(new Input.OfEvent(slug, bare)));
        return new Batch(batch.timeMs(), news);
    }

    /** The recording that the last batch came from. */
    @Nullable
    Path currentFile() {
        return current == null ? null : current.file;
    }

    @Nullable
    EventReplay currentReplay() {
        return current == null ? null : current.replay;
    }

    long bytesRead() {
        return bytesRead;
    }

    Set<Assumptions.Caveat> caveats() {
        return EnumSet.copyOf(caveats);
    }

    @Override
    public void close() {
        // The current one is out of the queue if reading it failed.
        Stream.concat(queue.stream(), Stream.ofNullable(current)).distinct().forEach(cursor -> {
            if (cursor.reader != null) {
                cursor.reader.close();
            }
        });
    }
}
