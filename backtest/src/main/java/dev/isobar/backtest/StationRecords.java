package dev.isobar.backtest;

import dev.isobar.backtest.engine.ForecastScorer;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.core.weather.ForecastError;
import dev.isobar.core.weather.Measure;
import dev.isobar.core.weather.TemperatureQuestion;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Each station's forecast errors over a set of recordings. */
final class StationRecords {
    /** Made-up days say nothing of a real station. Recordings that name no station go by their city. */
    private record Key(String place, Measure measure, boolean synthetic) {
        static Key of(TemperatureQuestion question, boolean synthetic) {
            return new Key(
                    question.station().isBlank() ? question.city() : question.station(), question.measure(), synthetic);
        }
    }

    private final Map<Key, StationDays> stations = new HashMap<>();

    private StationRecords() {}

    static StationRecords read(List<Path> files, RecordingCache cache, int threads) {
        StationRecords records = new StationRecords();
        OrderedJobs.run(files.size(), threads, (index, turn) -> {
            Path file = files.get(index);
            try (Recording recording = cache.open(file, reportedByItsOwnRun -> {})) {
                if (recording.event().question() instanceof TemperatureQuestion question) {
                    Key key = Key.of(question, recording.synthetic());
                    List<ForecastError> errors = errorsOf(recording);
                    turn.inOrder(() -> records.stations
                            .computeIfAbsent(key, _ -> new StationDays())
                            .add(file, errors));
                }
            }
        });
        return records;
    }

    /** Prices play no part, and are most of a recording. */
    private static List<ForecastError> errorsOf(Recording recording) {
        ForecastScorer scorer = new ForecastScorer(recording.event(), List.of());
        for (FeedEvent line = recording.next(); line != null; line = recording.next()) {
            if (line instanceof FeedEvent.Resolved || !(line instanceof FeedEvent.OfMarket)) {
                scorer.accept(line);
            }
        }
        return scorer.errors();
    }

    /** It includes those of later days. The weather model uses an error only from the time that its day settled. */
    List<ForecastError> errors(TemperatureQuestion question, boolean synthetic) {
        StationDays days = stations.get(Key.of(question, synthetic));
        return days == null ? List.of() : days.errors();
    }
}
