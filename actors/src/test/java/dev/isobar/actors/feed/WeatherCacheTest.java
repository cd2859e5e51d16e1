package dev.isobar.actors.feed;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isobar.actors.settings.Settings;
import dev.isobar.feeds.FeedSettings;
import dev.isobar.feeds.weather.Station;
import dev.isobar.simulator.Service;
import dev.isobar.simulator.Simulator;
import java.time.Instant;
import java.time.InstantSource;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.junit.jupiter.api.Test;

class WeatherCacheTest {
    @Test
    void aPollFromWhenTheClockWasFastIsNotKeptUntilThatTime() {
        ActorSystem<Void> system = ActorSystem.create(Behaviors.empty(), "weather", Settings.local());
        try (Simulator simulator = Simulator.start(system)) {
            AtomicLong clockMs = new AtomicLong(2 * 86_400_000);
            InstantSource clock = () -> Instant.ofEpochMilli(clockMs.get());
            WeatherCache cache =
                    new WeatherCache(system, FeedSettings.from(simulator.config()), clock.withZone(ZoneOffset.UTC));
            Runnable ask = () -> cache.report(new Station("EGLC", 51.5, 0, ZoneOffset.UTC), LocalDate.EPOCH, List.of())
                    .toCompletableFuture()
                    .join();

            ask.run();
            ask.run();
            assertThat(simulator.requests(Service.METAR)).isOne();

            clockMs.addAndGet(-86_400_000);
            ask.run();
            assertThat(simulator.requests(Service.METAR)).isEqualTo(2);
        } finally {
            system.terminate();
        }
    }
}
