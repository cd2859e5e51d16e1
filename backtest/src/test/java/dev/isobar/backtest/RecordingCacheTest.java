package dev.isobar.backtest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.isobar.core.market.FeedEvent;
import dev.isobar.core.weather.ForecastError;
import dev.isobar.core.weather.ForecastModel;
import dev.isobar.core.weather.Forecaster;
import dev.isobar.core.weather.TemperatureQuestion;
import dev.isobar.core.weather.Weather;
import dev.isobar.core.weather.WeatherLog;
import dev.isobar.core.weather.WeatherParams;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecordingCacheTest {
    private static final String HEADER = """
            {"type":"event","t":1780272000000,"format":1,"slug":"synthetic","city":"london","date":"2026-06-01","unit":"C",\
            "station":"EGLC","timeZone":"Europe/London","markets":[{"marketId":"a","label":"19°C or below"},\
            {"marketId":"b","label":"20°C or higher"}]}
            """;
    private static final String MARK = "{\"type\":\"mark\",\"t\":1780272000000,\"marketId\":\"a\",\"price\":40}\n";
    private static final List<ForecastModel> MODELS = List.of(ForecastModel.recorded("gfs_seamless", 1));

    @TempDir
    Path folder;

    private final List<String> warnings = new ArrayList<>();

    private Path recording(String name, int marks, String ending) throws IOException {
        return Files.writeString(folder.resolve(name), HEADER + MARK.repeat(marks) + ending);
    }

    private List<FeedEvent> lines(RecordingCache cache, Path file) {
        try (Recording recording = cache.open(file, warnings::add)) {
            return Stream.iterate(recording.next(), Objects::nonNull, _ -> recording.next())
                    .toList();
        }
    }

    @Test
    void aFileIsReadOnceAndEveryPassIsWarned() throws IOException {
        RecordingCache cache = new RecordingCache(1_000_000);
        Path file = recording("cut.jsonl", 3, "{\"type\":\"ma");

        List<FeedEvent> first = lines(cache, file);
        Files.delete(file);

        assertThat(lines(cache, file)).hasSize(3).isEqualTo(first);
        assertThat(warnings)
                .filteredOn(warning -> warning.contains("cut.jsonl:5: the last line is cut off"))
                .hasSize(2);
    }

    @Test
    void aFileThatDoesNotFitIsReadWholeEachTimeAndLeavesRoomForOthers() throws IOException {
        RecordingCache cache = new RecordingCache(10_000);
        Path large = recording("large.jsonl", 1_000, "");
        Path small = recording("small.jsonl", 50, "");

        assertThat(lines(cache, large)).hasSize(1_000);
        assertThat(lines(cache, small)).hasSize(50);
        Files.delete(large);
        Files.delete(small);

        assertThat(lines(cache, small)).hasSize(50);
        assertThatThrownBy(() -> lines(cache, large)).hasMessageContaining("no such file");
    }

    @Test
    void anOutlookIsSharedOnlyByRunsThatKnowAndAskTheSame() throws IOException {
        Recording recording = new RecordingCache(1_000_000).open(recording("day.jsonl", 1, ""), warnings::add);
        Forecaster shared = recording.forecaster();
        long nowMs = recording.startMs();
        Supplier<WeatherLog> informed = () -> {
            WeatherLog log = new WeatherLog(TemperatureQuestion.of(recording.event()));
            log.forecast(MODELS.getFirst(), List.of(19.0), nowMs);
            return log;
        };
        WeatherLog updated = informed.get();
        updated.forecast(MODELS.getFirst(), List.of(22.0), nowMs);
        WeatherLog corrected = informed.get();
        corrected.learn(List.of(new ForecastError(MODELS.getFirst(), LocalDate.of(2026, 5, 30), 3, 0)));

        Weather first = shared.outlook(informed.get(), MODELS, WeatherParams.CALIBRATED, nowMs);

        assertThat(shared.outlook(informed.get(), MODELS, WeatherParams.CALIBRATED, nowMs))
                .isSameAs(first);
        assertThat(List.of(updated, corrected))
                .allSatisfy(log -> assertThat(shared.outlook(log, MODELS, WeatherParams.CALIBRATED, nowMs))
                        .isEqualTo(log.outlook(MODELS, WeatherParams.CALIBRATED, nowMs))
                        .isNotEqualTo(first));
        assertThat(shared.outlook(informed.get(), MODELS, WeatherParams.DEFAULTS, nowMs))
                .isNotEqualTo(first);
        assertThat(shared.outlook(informed.get(), List.of(), WeatherParams.CALIBRATED, nowMs))
                .isNull();
    }
}
