package dev.isobar.feeds.weather.openmeteo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isobar.core.weather.ForecastModel;
import dev.isobar.feeds.weather.Station;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ForecastRequestTest {
    private static final Station LA_GUARDIA = new Station("KLGA", 40.777, -73.873, ZoneId.of("America/New_York"));

    @ParameterizedTest
    @CsvSource({
        "2026-07-13,2026-07-14,2026-07-14,2026-07-14",
        "2026-10-31,2026-11-01,2026-11-01,2026-11-02",
        "2026-03-07,2026-03-09,2026-03-08,2026-03-09"
    })
    void asksForTheStationsWholeLocalDayEvenBeyondAClockChange(String today, LocalDate date, String start, String end) {
        ForecastRequest request =
                new ForecastRequest(LA_GUARDIA, ForecastModel.deterministic("gfs_seamless"), date, date);

        assertThat(request.query(Instant.parse(today + "T12:00:00Z")))
                .containsAllEntriesOf(Map.of(
                        "latitude", "40.777", "timezone", "America/New_York", "start_date", start, "end_date", end));
    }

    @ParameterizedTest
    @CsvSource({
        "gfs_seamless,false,3,1",
        "ecmwf_ifs025,true,3,5.1",
        "gfs_seamless,true,14,3.1",
        "ecmwf_ifs025,true,28,10.2"
    })
    void membersAndDaysMakeTheWeight(String id, boolean ensemble, int days, double weight) {
        ForecastModel model = ensemble ? ForecastModel.ensembleOf(id) : ForecastModel.deterministic(id);

        assertThat(new ForecastRequest(LA_GUARDIA, model, LocalDate.EPOCH, LocalDate.EPOCH.plusDays(days - 1)).weight())
                .isEqualTo(weight);
    }
}
