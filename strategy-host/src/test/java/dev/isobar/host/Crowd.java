package dev.isobar.host;

import com.oracle.truffle.api.Truffle;
import dev.isobar.core.strategy.Strategy;
import dev.isobar.host.compile.HostJson;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** The scenarios of {@link CrowdTest}, with the default limits. Prints what it saw as JSON. */
final class Crowd {
    private Crowd() {}

    public static void main(String[] args) throws InterruptedException {
        try (StrategyHost host = new StrategyHost(HostSettings.defaults())) {
            Strategy.Loader steady = host.loader(Fixtures.compile("steady.ts"), 1);
            System.out.println(HostJson.write(args[0].equals("runaways") ? runaways(host, steady) : churn(steady)));
        }
    }

    private static Map<String, Object> runaways(StrategyHost host, Strategy.Loader steady) throws InterruptedException {
        Strategy.Loader runaways = host.loader(Fixtures.compile("runaways.ts"), 1);
        Map<String, Object> seen = new ConcurrentHashMap<>();
        try (StubSession neighbour = new StubSession().start(steady, "{}").tick()) {
            // The further ways of spinning cost two seconds each, and add nothing here.
            List<Thread> threads = Stream.of(Runaway.values())
                    .filter(runaway -> !runaway.name().startsWith("SPIN_IN"))
                    .map(runaway ->
                            Thread.ofPlatform().start(() -> seen.put(runaway.name(), runaway.provoke(runaways))))
                    .toList();
            int ticks = 1;
            for (Thread thread : threads) {
                for (; !thread.join(Duration.ofMillis(10)); ticks++) {
                    neighbour.tick();
                }
            }
            seen.put("runtime", Truffle.getRuntime().getName());
            seen.put("ticks", ticks);
            seen.put("orders", neighbour.intents.size());
        }
        return seen;
    }

    private static Map<String, Object> churn(Strategy.Loader steady) {
        openAndClose(steady, 500);
        long heap = liveHeapBytes();
        int threads = Thread.activeCount();
        openAndClose(steady, 10_000);
        return Map.of("heapGrowth", liveHeapBytes() - heap, "threadGrowth", Thread.activeCount() - threads);
    }

    private static void openAndClose(Strategy.Loader loader, int sessions) {
        for (int session = 0; session < sessions; session++) {
            new StubSession().start(loader, "{}").tick().close();
        }
    }

    private static long liveHeapBytes() {
        ManagementFactory.getMemoryMXBean().gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}
