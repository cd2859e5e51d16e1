package dev.isobar.feeds.weather.metar;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isobar.core.market.FeedEvent;
import dev.isobar.feeds.AgainstSimulator;
import dev.isobar.simulator.Day;
import dev.isobar.simulator.Service;
import dev.isobar.simulator.SyntheticDay;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MetarClientTest extends AgainstSimulator {
    @ParameterizedTest
    @CsvSource({"chicago,-200", "chicago,-1", "tokyo,0", "london,2"})
    void aDaysReportsComeBackOldestFirstWithoutThoseOfTheDayBefore(String city, int daysFromToday) {
        LocalDate date = LocalDate.now(ZoneOffset.UTC).plusDays(daysFromToday);
        Day day = SyntheticDay.generate(city, date, 1);
        simulator.list(SyntheticDay.generate(city, date.minusDays(1), 1)).advanceTo(Long.MAX_VALUE);
        simulator.list(day).advanceTo(Long.MAX_VALUE);

        assertThat(result(reports(day.temperature().station(), day.temperature().dayStartMs())))
                .map(report -> new FeedEvent.Observation(
                        report.observedAtMs(),
                        Math.round(day.temperature().unit().fromCelsius(report.celsius()) * 100) / 100.0))
                .isEqualTo(day.events().stream()
                        .filter(FeedEvent.Observation.class::isInstance)
                        .toList());
        assertThat(simulator.metarRequests(day.temperature().station())).isOne();
    }

    @Test
    void noReportsYetIsNoFailureButAnOutageIs() {
        simulator.list(LONDON);

        assertThat(result(reports("EGLC", LONDON.startMs()))).isEmpty();
        simulator.fail(Service.METAR, 1, 502);
        assertFails(reports("EGLC", LONDON.startMs()), false, "502");
    }

    @Test
    void anObservatoryIsNotAskedFor() {
        assertThat(result(reports("HKO", 0))).isEmpty();
        assertThat(simulator.requests(Service.METAR)).isZero();
    }

    private CompletionStage<List<MetarReport>> reports(String icao, long dayStartMs) {
        return new MetarClient(kit.system(), settings("")).reports(icao, dayStartMs);
    }
}
