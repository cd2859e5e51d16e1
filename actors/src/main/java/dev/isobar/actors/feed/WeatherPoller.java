package dev.isobar.actors.feed;

import dev.isobar.actors.Remote;
import dev.isobar.core.weather.ForecastModel;
import dev.isobar.feeds.FeedSettings;
import dev.isobar.feeds.weather.Station;
import dev.isobar.feeds.weather.metar.MetarReport;
import java.time.Clock;
import java.time.LocalDate;
import java.util.List;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/**
 * The cluster's one source of weather, because the services' quotas are per address. It keeps no list of subscribers:
 * feeds ask, and it polls only when its answer would be too old. So it costs nothing when nobody asks, and its successor
 * on another node needs nothing from it.
 */
public final class WeatherPoller {
    public sealed interface Command extends Remote {}

    public record Ask(Station station, LocalDate date, List<ForecastModel> models, ActorRef<Report> replyTo)
            implements Command {}

    /** {@code readings} are those of the day so far, oldest first. */
    public record Report(List<Maxima> forecasts, List<MetarReport> readings, List<Failure> failures)
            implements Remote {}

    public record Maxima(ForecastModel model, List<Double> maximaCelsius) {}

    public record Failure(long polledAtMs, String message) {}

    private WeatherPoller() {}

    public static Behavior<Command> create(FeedSettings settings, Clock clock) {
        return Behaviors.setup(context -> {
            WeatherCache cache = new WeatherCache(context.getSystem(), settings, clock);
            return Behaviors.receiveMessage(command -> {
                switch (command) {
                    case Ask ask ->
                        cache.report(ask.station(), ask.date(), ask.models()).thenAccept(ask.replyTo()::tell);
                }
                return Behaviors.same();
            });
        });
    }
}
