package dev.isobar.host;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.isobar.core.strategy.Strategy;
import dev.isobar.core.strategy.StrategyCrash;
import dev.isobar.core.strategy.StrategyOps;
import dev.isobar.host.meta.ConfigField.Group;
import dev.isobar.host.meta.StrategyMeta;
import dev.isobar.host.runtime.ScriptedStrategy;
import dev.isobar.host.runtime.ScriptedTest;
import dev.isobar.host.sandbox.LinkedCode;
import dev.isobar.host.sandbox.SandboxEngine;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Runs strategies, each in a sandbox of its own. One host serves a node, from any number of platform threads. */
public final class StrategyHost implements AutoCloseable {
    private static final int CACHED_STRATEGIES = 256;

    /** Parsed code takes some twenty bytes for each character, and every edit under --watch makes a new strategy. */
    private static final int CACHED_CHARS = 6 << 20;

    private final HostSettings settings;
    private final SandboxEngine engine;

    /** Code is shared for as long as a session or {@link #recent} holds it. */
    private final Cache<String, LinkedCode> linked =
            Caffeine.newBuilder().executor(Runnable::run).weakValues().build();

    private final Cache<String, LinkedCode> recent = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(CACHED_CHARS)
            .<String, LinkedCode>weigher(
                    (_, code) -> Math.clamp(code.chars(), CACHED_CHARS / CACHED_STRATEGIES, CACHED_CHARS))
            .build();

    private final Cache<String, StrategyMeta> metas = cache();

    private final ExecutorService describers = Executors.newFixedThreadPool(
            2, Thread.ofPlatform().name("isobar-describe-", 0).daemon().factory());

    public StrategyHost(HostSettings settings) {
        this.settings = settings;
        this.engine = new SandboxEngine(settings.limits());
    }

    /** With the defaults of every group of config fields. */
    public Strategy.Loader loader(CompiledStrategy strategy, long seed) {
        return loader(strategy, seed, Group.COMMON);
    }

    /** With the defaults of the common config fields and of {@code configGroup}. */
    public Strategy.Loader loader(CompiledStrategy strategy, long seed, Group configGroup) {
        LinkedCode code = code(strategy);
        var setup = new ScriptedStrategy.Setup(strategy.id(), seed, configGroup, settings.fetch());
        return (ops, nowMs) -> {
            TestModule.refuseIn(strategy);
            return ScriptedStrategy.load(engine.open(code), setup, ops, nowMs);
        };
    }

    /**
     * Runs a test file's top level in a new sandbox, under a strategy's limits but for the processor time of a test.
     * Throws {@link StrategyCrash} if that fails.
     */
    public ScriptedTest loadTest(CompiledStrategy file, ScriptedTest.Runner runner, Duration cpuLimit, long nowMs) {
        return ScriptedTest.load(engine.open(code(file), settings.limits().withCpu(cpuLimit)), runner, nowMs);
    }

    /**
     * Runs the top level in a sandbox that is then thrown away. Throws {@link StrategyCrash} if that fails. A virtual
     * thread may call this, and then waits its turn on a platform thread.
     */
    public StrategyMeta describe(CompiledStrategy strategy) {
        StrategyMeta known = metas.getIfPresent(strategy.sha256());
        if (known != null) {
            return known;
        }
        if (Thread.currentThread().isVirtual()) {
            try {
                return CompletableFuture.supplyAsync(() -> describe(strategy), describers)
                        .join();
            } catch (CompletionException e) {
                throw e.getCause() instanceof RuntimeException cause ? cause : e;
            }
        }
        TestModule.refuseIn(strategy);
        var setup = new ScriptedStrategy.Setup(strategy.id(), 0, Group.COMMON, settings.fetch());
        try (ScriptedStrategy loaded = ScriptedStrategy.load(engine.open(code(strategy)), setup, noSession(), 0)) {
            metas.put(strategy.sha256(), loaded.meta());
            return loaded.meta();
        }
    }

    /** A top level can do no more to a session than log and read its storage, which here is empty. */
    private static StrategyOps noSession() {
        return (StrategyOps) Proxy.newProxyInstance(
                StrategyOps.class.getClassLoader(), new Class<?>[] {StrategyOps.class}, (_, _, _) -> null);
    }

    private LinkedCode code(CompiledStrategy strategy) {
        return recent.get(
                strategy.sha256(), sha256 -> linked.get(sha256, _ -> new LinkedCode(sha256, strategy.modules())));
    }

    private static <T> Cache<String, T> cache() {
        return Caffeine.newBuilder()
                .executor(Runnable::run)
                .maximumSize(CACHED_STRATEGIES)
                .build();
    }

    @Override
    public void close() {
        describers.shutdownNow();
        engine.close();
    }
}
