package dev.isobar.backtest;

import dev.isobar.backtest.engine.Backtest;
import dev.isobar.backtest.engine.Curve;
import dev.isobar.backtest.engine.FeedBatches;
import dev.isobar.backtest.engine.ForecastScorer;
import dev.isobar.backtest.engine.RunResult;
import dev.isobar.core.bracket.FillModel;
import dev.isobar.core.market.Event;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.core.order.Fill;
import dev.isobar.core.prediction.BookBuilder;
import dev.isobar.core.prediction.PredictionDesk;
import dev.isobar.core.session.Batch;
import dev.isobar.core.session.Input;
import dev.isobar.core.session.Program;
import dev.isobar.core.session.SessionEngine;
import dev.isobar.core.session.SessionEvent;
import dev.isobar.core.weather.ForecastError;
import dev.isobar.feeds.recording.RecordingReader;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One run of a function-style strategy over one recording. */
final class EventBacktest implements Backtest.Observer {
    private static final int MAX_PRICE_POINTS = 200;
    private static final int MAX_FILLS_CHARTED = 500;

    private final BacktestPlan plan;
    private final RecordingReader recording;
    private final Event event;
    private final StationRecords stations;
    private final Backtester.Listener listener;
    private final LongConsumer bytesRead;
    private final ForecastScorer score;
    private final Trace trace;
    private final Curve<double[]> prices = new Curve<>(MAX_PRICE_POINTS);
    private final List<Fill> fills = new ArrayList<>();
    private long lastEventMs;
    private boolean wantsErrors;
    private boolean corrected;

    EventBacktest(
            BacktestPlan plan,
            RecordingReader recording,
            StationRecords stations,
            Backtester.Listener listener,
            Consumer<JournalLine> journal,
            LongConsumer bytesRead) {
        this.plan = plan;
        this.recording = recording;
        this.event = recording.event();
        this.stations = stations;
        this.listener = listener;
        this.bytesRead = bytesRead;
        this.score = new ForecastScorer(event);
        this.trace = new Trace(event.slug(), plan.cash(), journal);
        this.lastEventMs = recording.startMs();
        this.wantsErrors = plan.bias();
    }

    BacktestResult.Run run(Program program) {
        FillModel model = plan.preset().fills().seeded(plan.seed());
        BookBuilder keeper = new BookBuilder(event, model.widen(plan.marks()));
        FeedBatches batches = new FeedBatches(this::nextEvent, keeper);
        RunResult result = Backtest.run(
                program,
                PredictionDesk.simulated(event, plan.cash(), model),
                plan.cash(),
                plan.limits(),
                recording.startMs(),
                () -> withErrors(batches.next()),
                this);
        BacktestResult.EventChart chart = new BacktestResult.EventChart(event.markets(), prices.points(), fills);
        return new BacktestResult.Run(
                event.slug(),
                result,
                Assumptions.of(plan, recording.synthetic(), keeper.sawMarks(), result.settled(), corrected),
                trace.ofEvent(recording.temperature().date(), result, score.skill(), chart));
    }

    private @Nullable FeedEvent nextEvent() {
        FeedEvent next = recording.next();
        if ((next == null || next.timeMs() > lastEventMs) && prices.wants(lastEventMs)) {
            prices.add(lastEventMs, score.prices());
        }
        if (next != null) {
            lastEventMs = next.timeMs();
            score.accept(next);
        }
        return next;
    }

    private @Nullable Batch withErrors(@Nullable Batch batch) {
        if (batch == null || !wantsErrors) {
            return batch;
        }
        List<ForecastError> errors = stations.errors(recording.temperature().station());
        score.learn(errors);
        wantsErrors = false;
        corrected = true;
        return new Batch(
                batch.timeMs(),
                Stream.concat(Stream.of(new Input.PastErrors(errors)), batch.news().stream())
                        .toList());
    }

    @Override
    public void stepped(long nowMs, List<SessionEvent> events, SessionEngine engine) {
        bytesRead.accept(recording.bytesRead());
        if (!engine.status().hasEnded() && engine.desk() instanceof PredictionDesk desk) {
            score.follow(engine.manifest().forecasts(), desk.weatherParams());
        }
        trace.stepped(
                nowMs,
                events,
                engine.desk().equityMicros(),
                marketId -> event.markets().get(event.indexOf(marketId)).label());
        for (SessionEvent happened : events) {
            if (happened instanceof SessionEvent.Logged line) {
                listener.logged(line);
            } else if (happened instanceof SessionEvent.Filled(Fill fill) && fills.size() < MAX_FILLS_CHARTED) {
                fills.add(fill);
            }
            wantsErrors |= happened instanceof SessionEvent.PastErrorsRequested;
        }
    }
}
