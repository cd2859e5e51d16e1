package dev.isobar.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.isobar.core.BadInputException;
import dev.isobar.core.Micros;
import dev.isobar.core.market.Book;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.core.weather.TemperatureQuestion;
import dev.isobar.core.weather.TemperatureUnit;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SyntheticDayTest {
    private static final LocalDate DATE = LocalDate.of(2026, 12, 5);

    /** Every city, in winter and on the days when European and American clocks change. */
    static Stream<Named<Day>> days() {
        return SyntheticDay.cities().stream()
                .flatMap(city -> Stream.of(DATE, LocalDate.of(2026, 3, 29), LocalDate.of(2026, 11, 1))
                        .map(date -> SyntheticDay.generate(city, date, 1)))
                .map(day -> Named.of(day.event().slug(), day));
    }

    @Test
    void theSeedDecidesTheDay() {
        Day day = SyntheticDay.generate("nyc", DATE, 7);

        assertThat(day.event().slug()).isEqualTo("highest-temperature-in-nyc-on-december-5-2026");
        assertThat(day)
                .isEqualTo(SyntheticDay.generate("nyc", DATE, 7))
                .isNotEqualTo(SyntheticDay.generate("nyc", DATE, 8));
    }

    @Test
    void anUnknownCityIsToldTheChoices() {
        assertThatThrownBy(() -> SyntheticDay.generate("atlantis", DATE, 1))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("atlantis", "london, nyc");
    }

    @ParameterizedTest
    @MethodSource("days")
    void booksStayOnTheTickAndNeverCross(Day day) {
        Map<String, Book> books = new HashMap<>();
        Map<String, Long> ticks = new HashMap<>();
        day.event().markets().forEach(market -> ticks.put(market.marketId(), market.tickMicros()));
        assertThat(day.events()).isSortedAccordingTo(Comparator.comparingLong(FeedEvent::timeMs));
        for (FeedEvent event : day.events()) {
            apply(event, books);
            if (event instanceof FeedEvent.TickSizeChanged change) {
                ticks.put(change.marketId(), change.tickMicros());
            } else if (event instanceof FeedEvent.LevelChanged level) {
                Book book = books.get(level.marketId());
                assertThat(level.priceMicros() % ticks.get(level.marketId())).isZero();
                if (!book.bids().isEmpty() && !book.asks().isEmpty()) {
                    assertThat(book.bids().priceMicros(0))
                            .isLessThan(book.asks().priceMicros(0));
                }
            }
        }
    }

    @ParameterizedTest
    @MethodSource("days")
    void theBracketOfTheHighestReportWins(Day day) {
        double max = only(day, FeedEvent.Observation.class)
                .mapToDouble(FeedEvent.Observation::temperature)
                .max()
                .orElseThrow();

        assertThat(only(day, FeedEvent.Resolved.class))
                .hasSize(11)
                .filteredOn(resolved -> resolved.payoutMicros() == Micros.ONE)
                .singleElement()
                .matches(winner -> day.temperature()
                        .brackets()
                        .get(day.event().indexOf(winner.marketId()))
                        .contains(TemperatureUnit.roundToWhole(max)));
    }

    @ParameterizedTest
    @MethodSource("days")
    void aFullSetIsCheapOnlyDuringThePlantedSales(Day day) {
        assertThat(IntStream.of(15, 105, 825)).allMatch(minute -> fullSetMicros(day, minute) < 95 * Micros.CENT);
        assertThat(IntStream.of(0, 45, 800)).allMatch(minute -> fullSetMicros(day, minute) > Micros.ONE);
    }

    @ParameterizedTest
    @MethodSource("days")
    void theOpeningPricesDisagreeWithTheEnsemble(Day day) {
        List<Double> members = only(day, FeedEvent.Forecast.class)
                .filter(forecast -> forecast.model().equals("ecmwf_ifs025_ensemble"))
                .findFirst()
                .orElseThrow()
                .maxima();
        Map<String, Book> books = booksAt(day, 0);

        assertThat(members).hasSize(51);
        assertThat(TemperatureQuestion.marketsOf(day.event())).anyMatch(market -> {
            long inside = members.stream()
                    .filter(max -> market.bracket().contains(TemperatureUnit.roundToWhole(max)))
                    .count();
            return inside * Micros.ONE / 51
                            - books.get(market.marketId()).asks().priceMicros(0)
                    > 15 * Micros.CENT;
        });
    }

    private static long fullSetMicros(Day day, int minute) {
        Map<String, Book> books = booksAt(day, minute);
        return day.event().markets().stream()
                .mapToLong(market -> {
                    long ask = books.get(market.marketId()).asks().priceMicros(0);
                    return ask + market.fees().takerFeeMicros(Micros.ONE, ask);
                })
                .sum();
    }

    private static Map<String, Book> booksAt(Day day, int minute) {
        Map<String, Book> books = new HashMap<>();
        day.events().stream()
                .takeWhile(event -> event.timeMs() <= day.startMs() + minute * 60_000L)
                .forEach(event -> apply(event, books));
        return books;
    }

    private static void apply(FeedEvent event, Map<String, Book> books) {
        if (event instanceof FeedEvent.Snapshot book) {
            books.put(book.marketId(), Book.of(0, book.bids(), book.asks(), 0));
        } else if (event instanceof FeedEvent.LevelChanged level) {
            books.compute(
                    level.marketId(),
                    (_, book) -> book.with(0, level.side(), level.priceMicros(), level.sizeMicros(), 0));
        }
    }

    private static <T> Stream<T> only(Day day, Class<T> type) {
        return day.events().stream().filter(type::isInstance).map(type::cast);
    }
}
