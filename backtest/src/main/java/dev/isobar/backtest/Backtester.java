package dev.isobar.backtest;

import dev.isobar.core.BadInputException;
import dev.isobar.core.session.Program;
import dev.isobar.core.session.SessionEvent;
import dev.isobar.core.strategy.StrategyCrash;
import dev.isobar.host.StrategyHost;
import dev.isobar.host.meta.ConfigField;
import dev.isobar.host.meta.StrategyMeta;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/**
 * Runs a plan. A one-event strategy gets a run for each recording, with fresh cash. A portfolio strategy gets one run over
 * all its recordings, and a class-style strategy one over all its price files.
 */
public final class Backtester {
    /** Told how a backtest is getting on. */
    public interface Listener {
        /** From 0 to 1, by bytes read. */
        default void progressed(double fraction) {}

        /** How the data was understood. */
        default void noted(String note) {}

        void warned(String warning);

        default void logged(SessionEvent.Logged line) {}
    }

    private final StrategyHost host;
    private final Consumer<JournalLine> journal;
    private final int threads;

    /** {@code journal} is given each trade as it closes. Everything happens on the caller's thread. */
    public Backtester(StrategyHost host, Consumer<JournalLine> journal) {
        this(host, journal, 1);
    }

    /** Runs so many recordings side by side. The result is the same, and so is the order of the calls to the journal and the listener. */
    public Backtester(StrategyHost host, Consumer<JournalLine> journal, int threads) {
        this.host = host;
        this.journal = journal;
        this.threads = threads;
    }

    /** Throws {@link StrategyCrash} if the strategy does, and {@link BadInputException} for bad data. */
    public BacktestResult run(BacktestPlan plan, List<Path> data, Listener listener) {
        return run(plan, BacktestData.forOneBacktest(data, plan, threads), listener);
    }

    BacktestResult run(BacktestPlan plan, BacktestData data, Listener listener) {
        StrategyMeta meta = host.describe(plan.strategy());
        // A bad config value is the user's mistake, not the strategy's crash.
        meta.configure(plan.configJson(), ConfigField.Group.BACKTEST);
        SignalReplay signals = new SignalReplay(plan.signals());
        signals.warnOfFiles(listener::warned);
        Totals totals = new Totals(journal, signals);
        BacktestResult.Kind kind = meta.classStyle()
                ? BacktestResult.Kind.CURRENCIES
                : meta.portfolio() ? BacktestResult.Kind.PORTFOLIO : BacktestResult.Kind.EVENTS;
        List<BacktestResult.Run> runs = switch (kind) {
            case CURRENCIES -> List.of(FxBacktest.run(plan, program(plan), data.paths(), listener, totals));
            case PORTFOLIO -> List.of(runTogether(plan, data, listener, totals));
            case EVENTS ->
                new EventRuns(plan, program(plan), data, listener, totals, progress(data, listener)).run(threads);
        };
        List<String> missingModels = totals.models().warnings();
        missingModels.forEach(listener::warned);
        signals.warnOfUnused(listener::warned);
        return new BacktestResult(
                plan.strategy().id(),
                plan.preset(),
                plan.seed(),
                kind,
                runs.stream().map(run -> run.assuming(signals.assumptions())).toList(),
                totals.curve().summary(),
                totals.scores(),
                missingModels);
    }

    private BacktestResult.Run runTogether(BacktestPlan plan, BacktestData data, Listener listener, Totals totals) {
        try (PortfolioBacktest backtest =
                new PortfolioBacktest(plan, data, listener, totals, progress(data, listener))) {
            return backtest.run(program(plan));
        }
    }

    /** Takes the bytes read of all the files. */
    private static LongConsumer progress(BacktestData data, Listener listener) {
        double totalBytes = Math.max(
                1,
                data.recordings().chosen().stream()
                        .mapToLong(file -> file.toFile().length())
                        .sum());
        return bytesRead -> listener.progressed(bytesRead / totalBytes);
    }

    private Program program(BacktestPlan plan) {
        return new Program(
                plan.strategy().sha256(),
                plan.configJson(),
                host.loader(plan.strategy(), plan.seed(), ConfigField.Group.BACKTEST));
    }
}
