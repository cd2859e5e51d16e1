package dev.isobar.backtest;

import dev.isobar.core.session.Program;
import dev.isobar.core.strategy.StrategyCrash;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;

/** A one-event strategy's runs, one for each recording. They go side by side, and report as if one followed another. */
final class EventRuns {
    private final BacktestPlan plan;
    private final Program program;
    private final BacktestData data;
    private final Backtester.Listener listener;
    private final Totals totals;
    private final LongConsumer progress;
    private final List<BacktestResult.Run> runs = new ArrayList<>();
    private long bytesDone;

    /** {@code progress} takes the bytes read of all the files. */
    EventRuns(
            BacktestPlan plan,
            Program program,
            BacktestData data,
            Backtester.Listener listener,
            Totals totals,
            LongConsumer progress) {
        this.plan = plan;
        this.program = program;
        this.data = data;
        this.listener = listener;
        this.totals = totals;
        this.progress = progress;
    }

    List<BacktestResult.Run> run(int threads) {
        List<Path> files = data.recordings().chosen();
        OrderedJobs.run(files.size(), threads, (index, turn) -> runOne(files.get(index), data.detailOf(index), turn));
        return runs;
    }

    private void runOne(Path file, EventLog.Detail detail, OrderedJobs.Turn turn) {
        Totals own =
                new Totals(line -> turn.inOrder(() -> totals.journal().accept(line)), new SignalReplay(plan.signals()));
        try (Recording recording = data.open(file, warning -> turn.inOrder(() -> listener.warned(warning)))) {
            EventReplay replay = new EventReplay(plan, recording, data, detail);
            BacktestResult.Run run = new EventBacktest(
                            plan,
                            recording,
                            replay,
                            own,
                            line -> turn.inOrder(() -> listener.logged(line)),
                            bytesRead -> {
                                if (turn.isCurrent()) {
                                    progress.accept(bytesDone + bytesRead);
                                }
                            })
                    .run(program);
            turn.inOrder(() -> {
                replay.log().addTo(totals);
                totals.curve().addAll(own.curve());
                totals.signals().addUseOf(own.signals());
                runs.add(run);
                bytesDone += file.toFile().length();
                progress.accept(bytesDone);
            });
        } catch (StrategyCrash crash) {
            throw new StrategyCrash(crash.getMessage() + "\n  while running " + file);
        }
    }
}
