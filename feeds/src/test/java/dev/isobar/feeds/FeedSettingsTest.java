package dev.isobar.feeds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.typesafe.config.ConfigFactory;
import dev.isobar.core.BadInputException;
import dev.isobar.feeds.weather.Stations;
import java.net.URI;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FeedSettingsTest {
    @Test
    void theFreeQuotaHoldsByDefaultAndAKeyLiftsIt() {
        FeedSettings paid = settings("open-meteo.api-key = hunter2");

        assertThat(settings("").openMeteo().limits()).isEqualTo(new FeedSettings.Limits(600, 5_000, 10_000));
        assertThat(paid.openMeteo().limits()).isNull();
        assertThat(paid.openMeteo().forecastUrl()).hasHost("customer-api.open-meteo.com");
        assertThat(paid.openMeteo().ensembleUrl()).hasHost("customer-ensemble-api.open-meteo.com");
        assertThat(paid.toString()).doesNotContain("hunter2");
        assertThat(settings("open-meteo { api-key = k, quota.enforce = on }")
                        .openMeteo()
                        .limits())
                .isNotNull();
    }

    @Test
    void theEnvironmentsNamesOverrideTheDefaults() {
        // A substitution looks in the settings first and in the environment second, so this takes the same path.
        FeedSettings settings = FeedSettings.from(ConfigFactory.parseMap(Map.of(
                "ISOBAR_POLYMARKET_WS_URL", "ws://127.0.0.1:1/ws/market",
                "ISOBAR_GAMMA_URL", "http://127.0.0.1:2/",
                "ISOBAR_CLOB_URL", "http://127.0.0.1:3",
                "ISOBAR_FORECAST_URL", "http://127.0.0.1:4",
                "ISOBAR_ENSEMBLE_URL", "http://localhost:5",
                "ISOBAR_METAR_URL", "http://127.0.0.1:6",
                "ISOBAR_MARKET_POLL", "1s",
                "ISOBAR_WEATHER_POLL", "5m")));

        assertThat(List.of(
                        settings.marketSocket().url(),
                        settings.gammaUrl(),
                        settings.clobUrl(),
                        settings.openMeteo().forecastUrl(),
                        settings.openMeteo().ensembleUrl(),
                        settings.metarUrl()))
                .map(URI::getPort)
                .containsExactly(1, 2, 3, 4, 5, 6);
        assertThat(settings.gammaUrl()).hasPath("");
        assertThat(settings.marketPoll()).hasSeconds(1);
        assertThat(settings.weatherPoll()).hasMinutes(5);
        assertThat(settings.openMeteo().limits()).isNull();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            gamma-url = "localhost:80"                | gamma-url must be a URL
            market-socket-url = "http://127.0.0.1"    | ws:// or wss://
            market-poll = 0s                          | above zero
            weather-poll = soon                       | weather-poll
            open-meteo.queue-size = 0                 | 1 or more
            stations.EGLC.latitude = 151              | EGLC needs a latitude
            stations.EGLC.zone = Londres              | EGLC needs a zone
            """)
    void aWrongValueIsNamed(String setting, String cause) {
        assertThatThrownBy(() -> settings(setting))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void usersCanAddStations() {
        Stations stations = settings(
                        "stations.BIRK { latitude = 64.13, longitude = -21.94, zone = Atlantic/Reykjavik }")
                .stations();

        assertThat(stations.withIcao("BIRK").latitude()).isEqualTo(64.13);
        assertThat(stations.ofCity("denver").icao()).isEqualTo("KDEN");
        assertThat(stations.withIcao("KBKF")).as("Denver's earlier events").isNotNull();
        assertThat(stations.ofCity("dallas").icao()).isEqualTo("KDAL");
    }

    private static FeedSettings settings(String hocon) {
        return FeedSettings.from(ConfigFactory.parseString(hocon).atPath("isobar.feeds"));
    }
}
