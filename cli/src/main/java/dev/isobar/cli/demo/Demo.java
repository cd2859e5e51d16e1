package dev.isobar.cli.demo;

import static java.util.Objects.requireNonNull;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.isobar.actors.Folders;
import dev.isobar.actors.SessionSpec;
import dev.isobar.actors.settings.Settings;
import dev.isobar.api.Server;
import dev.isobar.api.auth.Caller;
import dev.isobar.api.auth.Role;
import dev.isobar.api.auth.Tokens;
import dev.isobar.api.backtests.BacktestRoutes;
import dev.isobar.api.http.Problem;
import dev.isobar.api.sessions.SessionRequest;
import dev.isobar.core.polymarket.EventSelection;
import dev.isobar.core.risk.Limits;
import dev.isobar.core.strategy.StrategyCrash;
import dev.isobar.core.weather.Measure;
import dev.isobar.core.weather.TemperatureQuestion;
import dev.isobar.host.meta.StrategyMeta;
import dev.isobar.simulator.Simulator;
import dev.isobar.simulator.SyntheticDay;
import dev.isobar.simulator.SyntheticPrices;
import dev.isobar.simulator.Venue;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.jspecify.annotations.Nullable;

/** A server whose every service is the simulator, playing synthetic days to the built-in strategies or to one of the user's. Nothing outlives it. */
public final class Demo implements AutoCloseable {
    /** For the sessions of one event, a day takes twelve minutes. */
    private static final double SPEED = 120;

    private static final long SEED = 1;
    private static final List<String> CITIES = List.of("london", "nyc");

    /** Their days follow one another for as long as the demo runs. */
    private static final List<String> ROLLING_CITIES = List.of("paris", "chicago", "tokyo");

    private static final Duration ROLLING_DAY = Duration.ofSeconds(45);

    /** By tag, since the rolling days soon run further ahead of the calendar than a choice of cities looks. */
    private static final EventSelection ALL_CITIES = new EventSelection(
            List.of(),
            List.of(),
            List.of(Measure.values()),
            EventSelection.DEFAULT_DAYS_AHEAD,
            List.of(),
            List.of("daily-temperature"),
            EventSelection.DEFAULT_MAX);

    private static final Map<String, String> STRATEGIES =
            new TreeMap<>(Map.of("weather", "london-weather-brackets", "arb", "negrisk-sum-arb"));
    private static final Map<String, String> FX_STRATEGIES =
            new TreeMap<>(Map.of("fx-cross", "ma-cross", "fx-triangle", "triangle-reversion"));
    private static final Duration FX_MINUTE = Duration.ofMillis(250);
    /** The id of the user's strategy, and of its session. */
    private static final String OWN = "mine";

    private static final Caller CALLER = new Caller("demo", Caller.FIRST_USER, Role.ADMIN, false);

    private final ActorSystem<Void> simulatorSystem =
            ActorSystem.create(Behaviors.empty(), "simulator", Settings.local());
    private final Simulator simulator = Simulator.start(simulatorSystem);
    private final Path dataDir;
    private final String token;
    private final List<String> running = new ArrayList<>();
    private String ownName = OWN;
    private @Nullable Server server;

    /** The token is the configured one, if there is one. */
    public Demo() {
        String configured = Settings.load(null, ConfigFactory.empty()).getString("isobar.http.admin-token");
        this.token = configured.isBlank() ? Tokens.newSecret() : configured;
        this.dataDir = Folders.temporary("isobar-demo");
    }

    /** Returns once the built-in strategies are running. */
    public Server start(int port) {
        return start(port, null);
    }

    /**
     * Whatever the environment says, all stays on loopback and on paper.
     *
     * @param ownStrategy a path or a built-in's id, to run alone; or null for the built-ins
     */
    public Server start(int port, @Nullable String ownStrategy) {
        Config overrides = ConfigFactory.parseResources(Demo.class, "demo.conf")
                .withFallback(simulator.config())
                .withFallback(ConfigFactory.parseMap(Map.of("isobar.http.admin-token", token)));
        Server started = Server.start(Settings.load(null, overrides), dataDir, port);
        server = started;
        List<Venue> venues = CITIES.stream()
                .map(city -> simulator.list(SyntheticDay.generate(city, LocalDate.now(ZoneOffset.UTC), SEED)))
                .toList();
        var _ = simulator.roll(ROLLING_CITIES, List.of(Measure.values()), ROLLING_DAY, SEED);
        simulator.oanda().play(new SyntheticPrices(SEED), FX_MINUTE);
        if (ownStrategy == null) {
            startOnAllCities(started, "all-cities", "weather-portfolio");
            for (Venue venue : venues) {
                STRATEGIES.forEach((name, strategy) ->
                        startOn(venue, started, venue.temperature().city() + "-" + name, strategy));
            }
            FX_STRATEGIES.forEach((id, strategy) -> startOnCurrencies(started, id, strategy));
        } else {
            startOwn(started, ownStrategy, venues.getFirst());
        }
        venues.forEach(venue -> venue.play(SPEED));
        writeDatasets();
        return started;
    }

    private void startOwn(Server server, String idOrPath, Venue venue) {
        ownName = idOrPath;
        server.strategies().share(OWN, idOrPath);
        StrategyMeta meta = server.node().host().describe(server.strategies().compileById(OWN, CALLER.user()));
        try {
            if (meta.classStyle()) {
                startOnCurrencies(server, OWN, OWN);
            } else if (meta.portfolio()) {
                startOnAllCities(server, OWN, OWN);
            } else {
                startOn(venue, server, OWN, OWN);
            }
        } catch (Problem refused) {
            throw new StrategyCrash(String.valueOf(refused.getMessage()));
        }
    }

    private void startOnAllCities(Server server, String id, String strategy) {
        String cities = Stream.concat(CITIES.stream(), ROLLING_CITIES.stream())
                .map(TemperatureQuestion::cityName)
                .collect(Collectors.joining(", "));
        startSession(server, id, strategy, null, ALL_CITIES, cities);
    }

    private void startOn(Venue venue, Server server, String id, String strategy) {
        startSession(
                server,
                id,
                strategy,
                venue.slug(),
                null,
                "today's high in "
                        + TemperatureQuestion.cityName(venue.temperature().city()));
    }

    private void startOnCurrencies(Server server, String id, String strategy) {
        startSession(server, id, strategy, null, null, "currencies");
    }

    private void startSession(
            Server server,
            String id,
            String strategy,
            @Nullable String event,
            @Nullable EventSelection events,
            String trades) {
        SessionRequest request = new SessionRequest(
                id,
                strategy,
                SessionSpec.Mode.PAPER,
                event,
                "{}",
                SessionRequest.DEFAULT_CASH,
                Limits.NONE,
                null,
                null,
                events);
        server.control().start(request, CALLER);
        running.add("%-15s %-24s %s".formatted(id, strategy.equals(OWN) ? ownName : strategy, trades));
    }

    /** A line for each session that it has started: the id, the strategy and what it trades. */
    public List<String> sessions() {
        return List.copyOf(running);
    }

    /** Once it has started. */
    public DemoStatus status() {
        return new DemoStatus(requireNonNull(server).node().store(), simulator::event);
    }

    /** So that the console has something to backtest. */
    private void writeDatasets() {
        Path datasets = dataDir.resolve(BacktestRoutes.DATASETS);
        LocalDate yesterday = LocalDate.now(ZoneOffset.UTC).minusDays(1);
        try {
            for (String city : CITIES) {
                SyntheticFiles.recording(
                        SyntheticDay.generate(city, yesterday, SEED), datasets.resolve("synthetic-" + city));
            }
            SyntheticFiles.prices(yesterday.minusDays(2), 3, SEED, datasets.resolve("synthetic-fx"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Path dataDir() {
        return dataDir;
    }

    public String token() {
        return token;
    }

    @Override
    public synchronized void close() {
        if (server != null) {
            server.close();
            server = null;
        }
        simulator.close();
        simulatorSystem.terminate();
        Folders.delete(dataDir);
    }
}
