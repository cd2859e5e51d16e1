package dev.isobar.backtest;

import dev.isobar.core.weather.ForecastError;
import dev.isobar.core.weather.TemperatureQuestion;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The files of a backtest, and what is learned of them once for all its runs, or for all the backtests of a sweep. */
final class BacktestData {
    /** A sweep keeps recordings in up to this part of the heap. */
    private static final int HEAP_PARTS = 4;

    private final List<Path> paths;
    private final BacktestPlan plan;
    private final boolean forSweep;
    private final int threads;
    private final RecordingCache cache;
    private @Nullable Recordings recordings;
    private @Nullable StationRecords stations;

    private BacktestData(List<Path> paths, BacktestPlan plan, boolean forSweep, int threads, long cacheBytes) {
        this.paths = paths;
        this.plan = plan;
        this.forSweep = forSweep;
        this.threads = threads;
        this.cache = new RecordingCache(cacheBytes);
    }

    /** Recordings are streamed. */
    static BacktestData forOneBacktest(List<Path> paths, BacktestPlan plan, int threads) {
        return new BacktestData(paths, plan, false, threads, 0);
    }

    /** For plans that differ from this one only in their config. */
    static BacktestData forSweep(List<Path> paths, BacktestPlan plan, int threads) {
        return new BacktestData(paths, plan, true, threads, Runtime.getRuntime().maxMemory() / HEAP_PARTS);
    }

    List<Path> paths() {
        return paths;
    }

    /** Throws {@link BadInputException} if there is none. */
    synchronized Recordings recordings() {
        if (recordings == null) {
            recordings = Recordings.find(plan, paths);
        }
        return recordings;
    }

    Recording open(Path file, Consumer<String> warnings) {
        return cache.open(file, warnings);
    }

    /** They take a pass over all the recordings, made only when someone first asks. */
    synchronized List<ForecastError> pastErrors(TemperatureQuestion question, boolean synthetic) {
        if (stations == null) {
            stations = StationRecords.read(recordings().all(), cache, threads);
        }
        return stations.errors(question, synthetic);
    }

    /** What is noted of the event that begins as the given one, counted from 0. A sweep shows neither scores nor charts. */
    EventLog.Detail detailOf(int eventIndex) {
        if (forSweep) {
            return EventLog.Detail.RESULT;
        }
        return eventIndex < Report.MAX_EVENTS_CHARTED ? EventLog.Detail.CHART : EventLog.Detail.SCORES;
    }
}
