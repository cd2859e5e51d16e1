package dev.isobar.feeds.weather.openmeteo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assumptions.assumeThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.core.weather.ForecastModel;
import dev.isobar.core.weather.TemperatureUnit;
import dev.isobar.feeds.AgainstSimulator;
import dev.isobar.feeds.weather.Station;
import dev.isobar.simulator.Day;
import dev.isobar.simulator.Service;
import dev.isobar.simulator.SyntheticDay;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OpenMeteoClientTest extends AgainstSimulator {
    private static final Station LA_GUARDIA = new Station("KLGA", 40.777, -73.873, ZoneId.of("America/New_York"));
    private static final ForecastModel GFS = ForecastModel.deterministic("gfs_seamless");
    private static final ForecastModel ENSEMBLE = ForecastModel.ensembleOf("ecmwf_ifs025");
    private static final LocalDate DATE = LocalDate.of(2026, 7, 14);

    /** Whatever today's offset is, one of these lies beyond a clock change, and two days hold one. */
    @ParameterizedTest
    @ValueSource(strings = {"2026-01-15", "2026-07-14", "2026-03-08", "2026-10-31"})
    void twoDaysAtOneStationComeBackAsTheyWereForecast(LocalDate first) throws IOException {
        List<Day> days =
                List.of(SyntheticDay.generate("nyc", first, 1), SyntheticDay.generate("nyc", first.plusDays(1), 1));
        days.forEach(simulator::list);
        OpenMeteoClient client = client("");

        for (ForecastModel model : ForecastModel.DEFAULTS) {
            StationForecast forecast = result(client.forecast(LA_GUARDIA, model, first, first.plusDays(2)));

            assertThat(forecast.maximaCelsius()).containsOnlyKeys(first, first.plusDays(1));
            for (Day day : days) {
                assertThat(forecast.maximaCelsius().get(day.temperature().date()))
                        .map(celsius -> Math.round(TemperatureUnit.F.fromCelsius(celsius) * 100) / 100.0)
                        .isEqualTo(openingForecast(day, model));
            }
            assertThat(simulator.forecastRequests("KLGA", model)).isOne();
            ObjectMapper json = new ObjectMapper().registerModule(new JavaTimeModule());
            assertThat(json.readValue(json.writeValueAsString(forecast), StationForecast.class))
                    .isEqualTo(forecast);
        }
    }

    @Test
    void aRefusalIsPermanentAndAnOutageIsNot() {
        OpenMeteoClient client = client("");
        simulator.fail(Service.ENSEMBLE, 1, 503);

        assertFails(forecast(client, ForecastModel.deterministic("tea_leaves")), true, "400", "tea_leaves");
        assertFails(forecast(client, ENSEMBLE), false, "503");
        assertThat(result(forecast(client, ENSEMBLE)).maximaCelsius()).isEmpty();
    }

    @Test
    void aDailyRefusalStopsFurtherRequests() {
        assumeThat(LocalTime.now(ZoneOffset.UTC))
                .as("the quota is not about to start afresh")
                .isBefore(LocalTime.of(23, 57));
        OpenMeteoClient client = client("");
        simulator.fail(Service.FORECAST, 1, 429, "{\"error\":true,\"reason\":\"Daily limit passed\"}");

        assertFails(forecast(client, GFS), false, "429");
        assertFails(forecast(client, GFS), false, "quota is used up until", "T00:00:00Z");

        assertThat(simulator.requests(Service.FORECAST)).isOne();
    }

    @Test
    void requestsBeyondTheQueueAreRefusedAndThoseInItAreServed() {
        OpenMeteoClient client = client("open-meteo.queue-size = 2");
        simulator.fail(Service.FORECAST, 1, 429, "{\"error\":true,\"reason\":\"Too many concurrent requests\"}");
        assertFails(forecast(client, GFS), false, "429");

        List<CompletableFuture<StationForecast>> burst = Stream.generate(
                        () -> forecast(client, GFS).toCompletableFuture())
                .limit(50)
                .toList();

        assertThat(result(burst.get(0)).fetchedAtMs())
                .isLessThanOrEqualTo(result(burst.get(1)).fetchedAtMs());
        assertThat(burst).anySatisfy(refused -> assertFails(refused, false, "2 requests are waiting"));
    }

    @Test
    void theFreeQuotaDoesNotThrottleLoopback() {
        OpenMeteoClient client = client("open-meteo.quota.per-day = 6");

        IntStream.range(0, 3).forEach(_ -> result(forecast(client, ENSEMBLE)));

        assertThat(simulator.requests(Service.ENSEMBLE)).isEqualTo(3);
    }

    @Test
    void theKeyGoesInAHeaderAndStaysOutOfMessages() {
        simulator.fail(Service.FORECAST, 1, 400, "{\"error\":true,\"reason\":\"hunter2 is not a key\"}");

        assertFails(forecast(client("open-meteo.api-key = hunter2"), GFS), true, "*** is not a key");

        HttpRequest request = simulator.lastRequest(Service.FORECAST).orElseThrow();
        assertThat(request.getHeader("X-Api-Key").orElseThrow().value()).isEqualTo("hunter2");
        assertThat(request.getUri().toString()).doesNotContain("hunter2");
    }

    private OpenMeteoClient client(String overrides) {
        return new OpenMeteoClient(kit.system(), settings(overrides));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            200 | {"latitude":40.7,"hourly":Unexpected error while streaming data: modelRunUnavailable(x) | missing
            400 | {"error":true,"reason":"The requested model run is not available."}                     | missing
            400 | {"error":true,"reason":"No data is available for this location"}                        | missing
            400 | {"error":true,"reason":"The supplied API key is invalid."}                              | refused
            400 | {"error":true,"reason":"Cannot initialize MultiDomains from invalid String value gfs"}  | refused
            403 | {"error":true,"reason":"Your API key is over quota."}                                   | refused
            200 | Unexpected error while streaming data: timeoutReached                                   | temporary
            """)
    void aMissingRunIsToldFromARefusalAndFromAnOutage(int status, String body, String meaning) {
        simulator.fail(Service.FORECAST, 1, status, body);

        CompletionStage<StationForecast> run = new OpenMeteoClient(kit.system(), settings(""))
                .run(LA_GUARDIA, ForecastModel.deterministic("gfs_seamless"), Instant.EPOCH, LocalDate.EPOCH);

        if (meaning.equals("missing")) {
            assertThat(result(run).maximaCelsius()).isEmpty();
        } else {
            assertFails(run, meaning.equals("refused"), "Open-Meteo");
        }
    }

    private static CompletionStage<StationForecast> forecast(OpenMeteoClient client, ForecastModel model) {
        return client.forecast(LA_GUARDIA, model, DATE, DATE);
    }

    private static List<Double> openingForecast(Day day, ForecastModel model) {
        return day.events().stream()
                .flatMap(event -> event instanceof FeedEvent.Forecast forecast
                                && forecast.model().equals(model.id())
                        ? Stream.of(forecast.maxima())
                        : Stream.empty())
                .findFirst()
                .orElseThrow();
    }
}
