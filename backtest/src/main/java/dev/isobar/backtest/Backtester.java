package dev.isobar.backtest;

import dev.isobar.core.BadInputException;
import dev.isobar.core.session.Program;
import dev.isobar.core.session.SessionEvent;
import dev.isobar.core.strategy.StrategyCrash;
import dev.isobar.feeds.recording.RecordingFiles;
import dev.isobar.feeds.recording.RecordingReader;
import dev.isobar.host.StrategyHost;
import dev.isobar.host.meta.ConfigField;
import dev.isobar.host.meta.StrategyMeta;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/** Runs a plan over recordings, each with a fresh strategy and fresh cash; or, for a class-style strategy, once over price files. */
public final class Backtester {
    /** Told how a backtest is getting on. */
    public interface Listener {
        /** From 0 to 1, by bytes read. */
        default void progressed(double fraction) {}

        void warned(String warning);

        default void logged(SessionEvent.Logged line) {}
    }

    private final StrategyHost host;

    private final Consumer<JournalLine> journal;

    /** {@code journal} is given each trade as it closes. */
    public Backtester(StrategyHost host, Consumer<JournalLine> journal) {
        this.host = host;
        this.journal = journal;
    }

    /** Throws {@link StrategyCrash} if the strategy does, and {@link BadInputException} for bad data. */
    public BacktestResult run(BacktestPlan plan, List<Path> data, Listener listener) {
        StrategyMeta meta = host.describe(plan.strategy());
        // A bad config value is the user's mistake, not the strategy's crash.
        meta.configure(plan.configJson(), ConfigField.Group.BACKTEST);
        if (meta.classStyle()) {
            return new BacktestResult(
                    plan.strategy().id(),
                    plan.preset(),
                    plan.seed(),
                    List.of(FxBacktest.run(plan, program(plan), data, listener, journal)));
        }
        List<Path> files = RecordingFiles.find(data);
        double totalBytes = Math.max(
                1, files.stream().mapToLong(file -> file.toFile().length()).sum());
        List<BacktestResult.Run> runs = new ArrayList<>();
        StationRecords stations = new StationRecords(files);
        long bytesDone = 0;
        for (Path file : files) {
            long bytesBefore = bytesDone;
            runs.add(run(
                    plan,
                    file,
                    stations,
                    listener,
                    bytesRead -> listener.progressed((bytesBefore + bytesRead) / totalBytes)));
            bytesDone += file.toFile().length();
        }
        return new BacktestResult(plan.strategy().id(), plan.preset(), plan.seed(), runs);
    }

    private BacktestResult.Run run(
            BacktestPlan plan, Path file, StationRecords stations, Listener listener, LongConsumer bytesRead) {
        try (RecordingReader recording = RecordingReader.open(file, listener::warned)) {
            return new EventBacktest(plan, recording, stations, listener, journal, bytesRead).run(program(plan));
        } catch (StrategyCrash crash) {
            throw new StrategyCrash(crash.getMessage() + "\n  while running " + file);
        }
    }

    private Program program(BacktestPlan plan) {
        return new Program(
                plan.strategy().sha256(),
                plan.configJson(),
                host.loader(plan.strategy(), plan.seed(), ConfigField.Group.BACKTEST));
    }
}
