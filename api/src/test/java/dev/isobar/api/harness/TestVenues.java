package dev.isobar.api.harness;

import dev.isobar.actors.settings.Settings;
import dev.isobar.core.Micros;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.core.market.Level;
import dev.isobar.simulator.Simulator;
import dev.isobar.simulator.SyntheticDay;
import dev.isobar.simulator.Venue;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/** The simulator, with an actor system of its own. */
public final class TestVenues implements AutoCloseable {
    private final ActorSystem<Void> system = ActorSystem.create(Behaviors.empty(), "simulator", Settings.local());
    private final Simulator simulator = Simulator.start(system);
    private final AtomicInteger days = new AtomicInteger();

    public ActorSystem<Void> system() {
        return system;
    }

    public Simulator simulator() {
        return simulator;
    }

    /** A synthetic day that no other test uses, at rest, with its first bracket at 40 bid and 42 asked. */
    public Venue list(String city) {
        Venue venue = simulator.list(
                SyntheticDay.generate(city, LocalDate.of(2026, 1, 1).plusDays(7L * days.getAndIncrement()), 1));
        quote(venue);
        return venue;
    }

    public static void quote(Venue venue) {
        venue.emit(new FeedEvent.Snapshot(
                0,
                venue.event().markets().getFirst().marketId(),
                List.of(new Level(400_000, Micros.of(1000))),
                List.of(new Level(420_000, Micros.of(1000)))));
    }

    /** Sends the quote again and again, until the simulator closes. */
    public void keepQuoting(Venue venue, Duration interval) {
        system.scheduler().scheduleWithFixedDelay(interval, interval, () -> quote(venue), system.executionContext());
    }

    /** Copies the tests' strategies into a data folder's shared tier. */
    public static void installStrategies(Path dataDir) {
        try (Stream<Path> files = Files.list(strategies())) {
            Path shared = Files.createDirectories(dataDir.resolve("shared/strategies"));
            for (Path file : files.toList()) {
                Files.copy(file, shared.resolve(file.getFileName()));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static Path strategies() {
        return Settings.home().resolve("api/src/test/resources/strategies");
    }

    @Override
    public void close() {
        simulator.close();
        system.terminate();
    }
}
