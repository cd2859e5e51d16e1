package dev.isobar.feeds.recording;

import dev.isobar.core.market.Event;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.core.market.Market;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A recording that is still being made. It is named {@code name.partial.jsonl.gz} until every market has resolved. What
 * was flushed can be read after a kill, and a later process carries on from it, with the gap marked as stale.
 */
public final class LiveRecording implements AutoCloseable {
    public static final String FINISHED = ".jsonl.gz";
    public static final String PARTIAL = ".partial" + FINISHED;

    private final Path folder;
    private final String name;
    private final RecordingWriter writer;
    private final Set<String> unresolved;
    private long lastMs;

    private LiveRecording(Path folder, String name, RecordingWriter writer, Event event, long startMs) {
        this.folder = folder;
        this.name = name;
        this.writer = writer;
        this.unresolved = event.markets().stream().map(Market::marketId).collect(Collectors.toCollection(HashSet::new));
        this.lastMs = startMs;
    }

    /** A cut-off gzip stream cannot be appended to, so an earlier recording is copied, and replaced only once it has been. */
    public static LiveRecording open(Path folder, String name, Event event, long nowMs) throws IOException {
        Path partial = folder.resolve(name + PARTIAL);
        Path copy = folder.resolve("." + name + PARTIAL);
        try (RecordingReader earlier = Files.exists(partial) ? RecordingReader.open(partial, cutOff -> {}) : null) {
            Event header = earlier == null ? event : earlier.event();
            long startMs = earlier == null ? nowMs : earlier.startMs();
            LiveRecording recording = new LiveRecording(
                    folder, name, RecordingWriter.create(copy, header, startMs, false), header, startMs);
            try {
                if (earlier != null) {
                    recording.copy(earlier);
                }
                recording.flush();
                Files.move(copy, partial, StandardCopyOption.ATOMIC_MOVE);
                return recording;
            } catch (IOException | RuntimeException e) {
                recording.writer.close();
                throw e;
            }
        }
    }

    private void copy(RecordingReader earlier) throws IOException {
        for (FeedEvent event = earlier.next(); event != null; event = earlier.next()) {
            write(event, event.timeMs());
        }
        write(new FeedEvent.Staled(lastMs, null), lastMs + 1);
    }

    /** Dates the event by when it became known here, whatever time it carries. A resolution is written once. */
    public void write(FeedEvent event, long knownAtMs) throws IOException {
        if (!(event instanceof FeedEvent.Resolved resolved) || unresolved.remove(resolved.marketId())) {
            lastMs = Math.max(lastMs, knownAtMs);
            writer.write(event, lastMs);
        }
    }

    public void flush() throws IOException {
        writer.flush();
    }

    public boolean isFinished() {
        return unresolved.isEmpty();
    }

    @Override
    public void close() throws IOException {
        writer.close();
        if (isFinished()) {
            Files.move(folder.resolve(name + PARTIAL), folder.resolve(name + FINISHED), StandardCopyOption.ATOMIC_MOVE);
        }
    }
}
