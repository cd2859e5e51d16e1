package dev.isobar.backtest;

import dev.isobar.core.market.Event;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.core.weather.Forecaster;
import dev.isobar.feeds.recording.RecordingReader;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One pass over a recording, from its file or from memory. */
interface Recording extends AutoCloseable {
    Event event();

    long startMs();

    boolean synthetic();

    /** Null at the end. */
    @Nullable
    FeedEvent next();

    long bytesRead();

    /** For a session that is given these lines. */
    Forecaster forecaster();

    @Override
    void close();

    static Recording streamed(Path file, Consumer<String> warnings) {
        return new Streamed(RecordingReader.open(file, warnings));
    }

    record Streamed(RecordingReader reader) implements Recording {
        @Override
        public Event event() {
            return reader.event();
        }

        @Override
        public long startMs() {
            return reader.startMs();
        }

        @Override
        public boolean synthetic() {
            return reader.synthetic();
        }

        @Override
        public @Nullable FeedEvent next() {
            return reader.next();
        }

        @Override
        public long bytesRead() {
            return reader.bytesRead();
        }

        @Override
        public Forecaster forecaster() {
            return Forecaster.AFRESH;
        }

        @Override
        public void close() {
            reader.close();
        }
    }
}
