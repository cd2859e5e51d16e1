package dev.isobar.backtest;

import static java.util.Objects.requireNonNull;

import dev.isobar.backtest.engine.FeedBatches;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.core.prediction.BookBuilder;
import dev.isobar.core.session.Batch;
import dev.isobar.core.session.Input;
import dev.isobar.core.weather.ForecastError;
import dev.isobar.core.weather.Forecaster;
import dev.isobar.core.weather.TemperatureQuestion;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One recording, as batches of news for the engine. */
final class EventReplay implements Batch.Source {
    private final Recording recording;
    private final BacktestData data;
    private final EventLog log;
    private final BookBuilder books;
    private final FeedBatches batches;
    private boolean wantsErrors;
    private boolean corrected;

    EventReplay(BacktestPlan plan, Recording recording, BacktestData data, EventLog.Detail detail) {
        this.recording = recording;
        this.data = data;
        this.log = new EventLog(recording.event(), recording.startMs(), detail);
        this.books = new BookBuilder(recording.event(), plan.fills().widen(plan.marks()));
        this.batches = new FeedBatches(this::nextLine, books);
        this.wantsErrors = plan.bias();
    }

    private @Nullable FeedEvent nextLine() {
        FeedEvent line = recording.next();
        log.read(line);
        return line;
    }

    EventLog log() {
        return log;
    }

    Forecaster forecaster() {
        return recording.forecaster();
    }

    /** The station's past errors will lead the next batch. */
    void wantErrors() {
        wantsErrors = true;
    }

    /** Null at the end. */
    @Nullable
    Long nextTimeMs() {
        return batches.nextTimeMs();
    }

    @Override
    public boolean hasPastErrors() {
        return true;
    }

    @Override
    public @Nullable Batch next() {
        if (!wantsErrors
                || batches.nextTimeMs() == null
                || !(recording.event().question() instanceof TemperatureQuestion question)) {
            return batches.next();
        }
        List<ForecastError> errors = data.pastErrors(question, recording.synthetic());
        // Before the batch is read: finding its end reads one line more, and scores the lead times up to that line.
        log.learn(errors);
        wantsErrors = false;
        corrected = true;
        Batch batch = requireNonNull(batches.next());
        return new Batch(
                batch.timeMs(),
                Stream.concat(Stream.of(new Input.PastErrors(errors)), batch.news().stream())
                        .toList());
    }

    /** Those that the data read so far calls for. */
    Set<Assumptions.Caveat> caveats() {
        Set<Assumptions.Caveat> caveats = EnumSet.noneOf(Assumptions.Caveat.class);
        if (recording.synthetic()) {
            caveats.add(Assumptions.Caveat.SYNTHETIC);
        } else if (log.wasFittedTo()) {
            caveats.add(Assumptions.Caveat.FITTED);
        }
        if (books.sawMarks()) {
            caveats.add(Assumptions.Caveat.MARKS);
        }
        if (corrected) {
            caveats.add(Assumptions.Caveat.CORRECTED);
        }
        return caveats;
    }
}
