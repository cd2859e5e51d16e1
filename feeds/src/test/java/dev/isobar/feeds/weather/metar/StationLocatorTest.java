package dev.isobar.feeds.weather.metar;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isobar.core.BadInputException;
import dev.isobar.core.market.Event;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.core.weather.ForecastModel;
import dev.isobar.core.weather.TemperatureQuestion;
import dev.isobar.feeds.AgainstSimulator;
import dev.isobar.feeds.polymarket.Listing;
import dev.isobar.feeds.weather.Station;
import dev.isobar.feeds.weather.openmeteo.OpenMeteoClient;
import dev.isobar.feeds.weather.openmeteo.StationForecast;
import dev.isobar.simulator.Day;
import dev.isobar.simulator.Service;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StationLocatorTest extends AgainstSimulator {
    private static final ZoneId ZONE = LONDON.temperature().zone();
    private static final Station HEATHROW = new Station("EGLL", 51.477, -0.461, ZONE);

    private StationLocator locator;

    @BeforeEach
    void knowHeathrow() {
        simulator.addStation("EGLL", 51.477, -0.461);
        locator = new StationLocator(kit.system(), settings(""));
    }

    @Test
    void aStoredListingGainsTheStationThatTheSettingsNowHave() {
        assertThat(result(locator.locate(on("KDEN", ZONE))))
                .isEqualTo(new Station("KDEN", 39.847, -104.656, ZoneId.of("America/Denver")));
        assertThat(simulator.requests(Service.METAR)).isZero();
    }

    @Test
    void anUnknownStationIsLookedUpOnceAndAFailureIsNotRemembered() {
        simulator.fail(Service.METAR, 1, 503);
        assertFails(locator.locate(on("EGLL", ZONE)), false, "503");
        long requests = simulator.requests(Service.METAR);

        assertThat(result(locator.locate(on("EGLL", ZONE)))).isEqualTo(HEATHROW);
        assertThat(result(locator.locate(on("EGLL", ZONE)))).isEqualTo(HEATHROW);
        assertThat(simulator.requests(Service.METAR)).isEqualTo(requests + 1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            404 | {}
            200 | []
            200 | <html>
            200 | [{"icaoId":"EGLL","lat":null,"lon":null}]
            200 | [{"icaoId":"EGLL","lat":-99.99,"lon":-99.99}]
            200 | [{"id":"EGKK","lat":51.1,"lon":-0.2}]
            """)
    void itsReportsPlaceAStationThatTheListDoesNot(int status, String list) {
        Listing listing = on("EGLL", ZONE);
        simulator.list(new Day(listing.event(), List.of(new FeedEvent.Observation(LONDON.startMs(), 12))));
        simulator.fail(Service.METAR, 1, status, list);

        assertThat(result(locator.locate(listing))).isEqualTo(HEATHROW);
    }

    @ParameterizedTest
    @CsvSource({"ZZZZ, Europe/London", "'', Europe/London", "KPHX, Z"})
    void aStationWithoutCoordinatesOrAZoneIsNotGuessed(String icao, ZoneId zone) {
        simulator.addStation("KPHX", 33.428, -112.004);

        assertThat(failure(locator.locate(on(icao, zone))))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(icao, "isobar.feeds.stations");
    }

    @Test
    void aStationWhoseZoneIsABareOffsetGetsItsLocalDaysForecast() {
        simulator.addStation("KPHX", 33.428, -112.004);
        Listing listing = on("KPHX", ZoneOffset.ofHours(-7));
        LocalDate date = listing.temperature().date();
        simulator.list(new Day(listing.event(), List.of(new FeedEvent.Forecast(0, "gfs_seamless", List.of(44.0)))));

        StationForecast forecast = result(new OpenMeteoClient(kit.system(), settings(""))
                .forecast(result(locator.locate(listing)), ForecastModel.deterministic("gfs_seamless"), date, date));

        assertThat(forecast.maximaCelsius()).isEqualTo(Map.of(date, List.of(44.0)));
    }

    private static Listing on(String icao, ZoneId zone) {
        Event usual = LONDON.event();
        return new Listing(
                TemperatureQuestion.newEvent(
                        usual.slug(),
                        TemperatureQuestion.of(usual).city(),
                        TemperatureQuestion.of(usual).date(),
                        TemperatureQuestion.of(usual).unit(),
                        icao,
                        zone,
                        TemperatureQuestion.marketsOf(usual)),
                null,
                List.of(),
                List.of());
    }
}
