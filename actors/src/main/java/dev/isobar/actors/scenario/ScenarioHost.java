package dev.isobar.actors.scenario;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.isobar.actors.Failures;
import dev.isobar.actors.Folders;
import dev.isobar.actors.settings.Settings;
import dev.isobar.actors.store.Database;
import dev.isobar.feeds.weather.Stations;
import dev.isobar.host.CompiledStrategy;
import dev.isobar.host.HostSettings;
import dev.isobar.host.StrategyCompiler;
import dev.isobar.host.StrategyHost;
import dev.isobar.host.StrategyLibrary;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import org.apache.pekko.actor.ActorSystem;

/**
 * What scenarios share, as the sessions of a node do: one JavaScript engine and one actor system. Each scenario has a
 * store of its own. The parts start side by side in the background, and a scenario waits for them.
 */
public final class ScenarioHost implements AutoCloseable {
    /** When every scenario begins. */
    public static final long START_MS = ScenarioEvent.START_MS;

    /** Pekko's extensions would load every serializer of the cluster, and no message leaves this JVM. */
    private static final Config OVERRIDES = ConfigFactory.parseMap(
            Map.of("pekko.actor.provider", "local", "pekko.daemonic", true, "pekko.library-extensions", List.of()));

    private final Config config;
    private final Stations stations;
    private final CompletableFuture<StrategyHost> strategies;
    private final CompletableFuture<ActorSystem> actors;
    private final CompletableFuture<byte[]> emptyStore;

    public ScenarioHost(Config config) {
        this.config = config;
        this.stations = new Stations(config.getConfig("isobar.feeds.stations"));
        this.strategies = inBackground(() -> new StrategyHost(HostSettings.from(config)));
        this.actors = inBackground(() -> ActorSystem.create("scenario", OVERRIDES.withFallback(config)));
        this.emptyStore = inBackground(ScenarioHost::migrate);
    }

    /** The one behind {@link Scenario#of}. Its threads do not keep the JVM alive, so it is never closed. */
    static ScenarioHost ofThisJvm() {
        return Shared.HOST;
    }

    private static final class Shared {
        static final ScenarioHost HOST = new ScenarioHost(Settings.local());
    }

    public ScenarioSetup scenario(CompiledStrategy strategy) {
        return new ScenarioSetup(() -> this, _ -> strategy);
    }

    public StrategyHost strategies() {
        return await(strategies);
    }

    CompiledStrategy compile(Path strategy, Path dataDir) {
        return new StrategyCompiler(HostSettings.from(config), dataDir.resolve("cache"))
                .compile(new StrategyLibrary(dataDir, Settings.home().resolve("strategies"))
                        .find(strategy.toString(), null));
    }

    Config config() {
        return config;
    }

    Stations stations() {
        return stations;
    }

    ActorSystem actors() {
        return await(actors);
    }

    Database openStore(Path dataDir) {
        return Database.openScratch(await(emptyStore), dataDir);
    }

    /** Migrating takes longer than most tests, so it is done once and the result is copied. */
    private static byte[] migrate() {
        Path folder = Folders.temporary("isobar-scenario");
        try {
            return Database.emptyFile(folder);
        } finally {
            Folders.delete(folder);
        }
    }

    private static <T> CompletableFuture<T> inBackground(Supplier<T> start) {
        return CompletableFuture.supplyAsync(
                start,
                task -> Thread.ofPlatform().name("scenario-start").daemon().start(task));
    }

    private static <T> T await(CompletableFuture<T> part) {
        try {
            return part.join();
        } catch (CompletionException e) {
            throw Failures.cause(e) instanceof RuntimeException cause ? cause : e;
        }
    }

    /** Waits for whatever is still starting, so that no temporary folder is left behind. */
    @Override
    public void close() {
        CompletableFuture.allOf(
                        emptyStore,
                        strategies.thenAccept(StrategyHost::close),
                        actors.thenAccept(ActorSystem::terminate))
                .exceptionally(neverStarted -> null)
                .join();
    }
}
