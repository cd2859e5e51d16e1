package dev.isobar.actors.feed;

import dev.isobar.actors.Failures;
import dev.isobar.core.weather.ForecastModel;
import dev.isobar.feeds.FeedException;
import dev.isobar.feeds.FeedSettings;
import dev.isobar.feeds.weather.Station;
import dev.isobar.feeds.weather.metar.MetarClient;
import dev.isobar.feeds.weather.metar.MetarReport;
import dev.isobar.feeds.weather.openmeteo.OpenMeteoClient;
import dev.isobar.feeds.weather.openmeteo.StationForecast;
import java.time.Clock;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.apache.pekko.actor.typed.ActorSystem;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The last poll of each station and model, made again once it is older than the polling interval. */
public final class WeatherCache {
    private static final Logger LOG = LoggerFactory.getLogger(WeatherCache.class);

    /** Events open about two days ahead, so one poll serves all of a station's. It costs no more quota. */
    private static final int DAYS_AHEAD = 2;

    private static final long RETRY_MS = 30_000;

    /** A null model stands for the station's observations. */
    private record Key(String icao, @Nullable ForecastModel model, LocalDate date) {}

    /** Exactly one of the two is set. */
    private record Outcome<T>(@Nullable T value, WeatherPoller.@Nullable Failure failure, long keepUntilMs) {}

    private final OpenMeteoClient openMeteo;
    private final MetarClient metar;
    private final long pollMs;
    private final Clock clock;
    private final Map<Key, CompletableFuture<Outcome<StationForecast>>> forecasts = new HashMap<>();
    private final Map<Key, CompletableFuture<Outcome<List<MetarReport>>>> observations = new HashMap<>();

    public WeatherCache(ActorSystem<?> system, FeedSettings settings, Clock clock) {
        this.openMeteo = new OpenMeteoClient(system, settings);
        this.metar = new MetarClient(system, settings);
        this.pollMs = settings.weatherPoll().toMillis();
        this.clock = clock;
    }

    /** How often to ask for a report. Asking costs nothing, so it is far more often than anything is polled. */
    public static Duration askInterval(FeedSettings settings) {
        return Duration.ofMillis(Math.clamp(settings.weatherPoll().toMillis() / 4, 20, 2_000));
    }

    /** Never fails: a failed poll is named in the report, beside whatever did succeed. */
    public synchronized CompletionStage<WeatherPoller.Report> report(
            Station station, LocalDate date, List<ForecastModel> models) {
        forecasts.values().removeIf(this::isTooOld);
        observations.values().removeIf(this::isTooOld);
        long dayStartMs = date.atStartOfDay(station.zone()).toInstant().toEpochMilli();
        long dayEndMs =
                date.plusDays(1).atStartOfDay(station.zone()).toInstant().toEpochMilli();

        var observed = observations.computeIfAbsent(
                new Key(station.icao(), null, date),
                key -> poll("METAR for " + station.icao(), metar.reports(station.icao(), dayStartMs)));
        var polls = models.stream().map(model -> forecast(station, model, date)).toList();
        return CompletableFuture.allOf(polls.toArray(CompletableFuture<?>[]::new))
                .thenCombine(observed, (all, readings) -> {
                    List<WeatherPoller.Maxima> maxima = new ArrayList<>();
                    for (int i = 0; i < models.size(); i++) {
                        StationForecast forecast = polls.get(i).join().value();
                        if (forecast != null && forecast.maximaCelsius().containsKey(date)) {
                            maxima.add(new WeatherPoller.Maxima(
                                    models.get(i), forecast.maximaCelsius().get(date)));
                        }
                    }
                    List<MetarReport> ofTheDay =
                            Objects.requireNonNullElse(readings.value(), List.<MetarReport>of()).stream()
                                    .filter(reading ->
                                            reading.observedAtMs() >= dayStartMs && reading.observedAtMs() < dayEndMs)
                                    .toList();
                    List<WeatherPoller.Failure> failures = Stream.concat(
                                    polls.stream().map(CompletableFuture::join), Stream.of(readings))
                            .flatMap(outcome -> Stream.ofNullable(outcome.failure()))
                            .toList();
                    return new WeatherPoller.Report(maxima, ofTheDay, failures);
                });
    }

    private CompletableFuture<Outcome<StationForecast>> forecast(Station station, ForecastModel model, LocalDate date) {
        for (int daysBefore = DAYS_AHEAD; daysBefore > 0; daysBefore--) {
            var covering = forecasts.get(new Key(station.icao(), model, date.minusDays(daysBefore)));
            if (covering != null) {
                return covering;
            }
        }
        return forecasts.computeIfAbsent(
                new Key(station.icao(), model, date),
                key -> poll(
                        model.id() + " for " + station.icao(),
                        openMeteo.forecast(station, model, date, date.plusDays(DAYS_AHEAD))));
    }

    private <T> CompletableFuture<Outcome<T>> poll(String what, CompletionStage<T> request) {
        long startedAtMs = clock.millis();
        return request.thenApply(value -> new Outcome<>(value, null, startedAtMs + pollMs))
                .exceptionally(failure -> {
                    String message = "Could not poll " + what + ": " + Failures.message(failure);
                    LOG.warn("{}", message);
                    boolean permanent = Failures.cause(failure) instanceof FeedException feed && feed.permanent();
                    return new Outcome<>(
                            null,
                            new WeatherPoller.Failure(startedAtMs, message),
                            clock.millis() + (permanent ? pollMs : Math.min(pollMs, RETRY_MS)));
                })
                .toCompletableFuture();
    }

    /** One that would be kept for longer than an interval dates from before the clock was set back. */
    private boolean isTooOld(CompletableFuture<? extends Outcome<?>> poll) {
        if (!poll.isDone()) {
            return false;
        }
        long leftMs = poll.join().keepUntilMs() - clock.millis();
        return leftMs <= 0 || leftMs > pollMs;
    }
}
