package dev.isobar.backtest;

import dev.isobar.core.market.Event;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.core.weather.ForecastModel;
import dev.isobar.core.weather.Forecaster;
import dev.isobar.core.weather.Weather;
import dev.isobar.core.weather.WeatherLog;
import dev.isobar.core.weather.WeatherParams;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps recordings, and what the weather model made of them, for runs that read the same ones. What does not fit is read and
 * modelled afresh by each run. Nothing is evicted: runs go through the files in one order, so the oldest is the next to be wanted.
 */
final class RecordingCache {
    // Estimates, on the high side.
    private static final int LINE_BYTES = 128;
    private static final int LEVEL_BYTES = 48;
    private static final int NUMBER_BYTES = 32;
    private static final int OUTLOOK_BYTES = 1_024;

    private final AtomicLong freeBytes;
    private final Map<Path, Slot> slots = new ConcurrentHashMap<>();

    RecordingCache(long maxBytes) {
        this.freeBytes = new AtomicLong(maxBytes);
    }

    /** Any number of threads may call this. Each is given the file's warnings. */
    Recording open(Path file, Consumer<String> warnings) {
        Kept kept = slots.computeIfAbsent(file, Slot::new).kept();
        if (kept == null) {
            return Recording.streamed(file, warnings);
        }
        kept.warnings.forEach(warnings);
        return new Pass(kept);
    }

    private boolean reserve(long bytes) {
        return freeBytes.getAndUpdate(free -> free >= bytes ? free - bytes : free) >= bytes;
    }

    private final class Slot {
        private final Path file;
        private boolean tried;
        private @Nullable Kept kept;

        Slot(Path file) {
            this.file = file;
        }

        synchronized @Nullable Kept kept() {
            if (!tried && freeBytes.get() > 0) {
                kept = read(file);
                tried = true;
            }
            return kept;
        }
    }

    /** Null if it does not fit. */
    private @Nullable Kept read(Path file) {
        List<String> warnings = new ArrayList<>();
        try (Recording recording = Recording.streamed(file, warnings::add)) {
            List<FeedEvent> lines = new ArrayList<>();
            long reservedBytes = 0;
            for (FeedEvent line = recording.next(); line != null; line = recording.next()) {
                if (!reserve(bytesOf(line))) {
                    freeBytes.addAndGet(reservedBytes);
                    return null;
                }
                reservedBytes += bytesOf(line);
                lines.add(line);
            }
            return new Kept(recording, lines, warnings);
        }
    }

    private static long bytesOf(FeedEvent line) {
        if (line instanceof FeedEvent.Snapshot book) {
            return LINE_BYTES
                    + (long) LEVEL_BYTES * (book.bids().size() + book.asks().size());
        }
        return LINE_BYTES
                + (line instanceof FeedEvent.Forecast forecast
                        ? (long) NUMBER_BYTES * forecast.maxima().size()
                        : 0);
    }

    private record Question(WeatherLog.Revision known, List<ForecastModel> wanted, WeatherParams params, long nowMs) {}

    private final class Kept implements Forecaster {
        final Event event;
        final long startMs;
        final boolean synthetic;
        final long fileBytes;
        final List<FeedEvent> lines;
        final List<String> warnings;
        private final Map<Question, Weather> outlooks = new ConcurrentHashMap<>();

        Kept(Recording ended, List<FeedEvent> lines, List<String> warnings) {
            this.event = ended.event();
            this.startMs = ended.startMs();
            this.synthetic = ended.synthetic();
            this.fileBytes = ended.bytesRead();
            this.lines = lines;
            this.warnings = warnings;
        }

        @Override
        public @Nullable Weather outlook(WeatherLog log, List<ForecastModel> wanted, WeatherParams params, long nowMs) {
            Question question = new Question(log.revision(), wanted, params, nowMs);
            Weather outlook = outlooks.get(question);
            if (outlook == null) {
                outlook = log.outlook(wanted, params, nowMs);
                if (outlook != null
                        && reserve(OUTLOOK_BYTES
                                + (long) NUMBER_BYTES * outlook.members().size())) {
                    outlooks.put(question, outlook);
                }
            }
            return outlook;
        }
    }

    private static final class Pass implements Recording {
        private final Kept kept;
        private int linesRead;

        Pass(Kept kept) {
            this.kept = kept;
        }

        @Override
        public Event event() {
            return kept.event;
        }

        @Override
        public long startMs() {
            return kept.startMs;
        }

        @Override
        public boolean synthetic() {
            return kept.synthetic;
        }

        @Override
        public @Nullable FeedEvent next() {
            return linesRead < kept.lines.size() ? kept.lines.get(linesRead++) : null;
        }

        @Override
        public long bytesRead() {
            return kept.fileBytes * (linesRead + 1) / (kept.lines.size() + 1);
        }

        @Override
        public Forecaster forecaster() {
            return kept;
        }

        @Override
        public void close() {}
    }
}
