package dev.isobar.bench;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What {@code bench/run} starts. */
public final class Benchmarks {
    @FunctionalInterface
    private interface Benchmark {
        void run() throws Exception;
    }

    private static final Map<String, Benchmark> ALL = new LinkedHashMap<>();

    static {
        ALL.put("tick", TickBenchmark::report);
        ALL.put("portfolio", PortfolioBenchmark::report);
        ALL.put("fx", FxBenchmark::report);
        ALL.put("weather", WeatherBenchmark::report);
        ALL.put("scale", ScaleBenchmark::report);
        ALL.put("live-first", ScaleBenchmark::reportLiveFirst);
        ALL.put("latency", LatencyBenchmark::report);
        ALL.put("commits", CommitBenchmark::report);
        ALL.put("start-up", StartUpBenchmark::report);
        ALL.put("edit", EditBenchmark::report);
        for (int sessions : FailoverBenchmark.SESSIONS) {
            ALL.put("failover-" + sessions, () -> FailoverBenchmark.reportKill(sessions));
            ALL.put("rolling-" + sessions, () -> FailoverBenchmark.reportRollingRestart(sessions));
        }
        ALL.put("soak", Soak::report);
    }

    private Benchmarks() {}

    public static void main(String[] names) throws Exception {
        if (Stream.of(names).anyMatch(name -> named(name).isEmpty())) {
            System.err.println("usage: bench/run [" + String.join(" | ", ALL.keySet()) + "]...");
            System.exit(2);
        }
        // Actor systems would keep the JVM alive after a failure.
        Thread.currentThread().setUncaughtExceptionHandler((thread, failure) -> {
            failure.printStackTrace();
            System.exit(1);
        });
        for (String name : names.length == 0
                ? ALL.keySet()
                : Stream.of(names).flatMap(name -> named(name).stream()).toList()) {
            System.out.println("== " + name);
            requireNonNull(ALL.get(name)).run();
        }
        System.exit(0);
    }

    /** A name without its number of sessions, such as {@code failover}, stands for all the sizes. */
    private static List<String> named(String name) {
        return ALL.keySet().stream()
                .filter(known ->
                        known.equals(name) || known.replaceFirst("-\\d+$", "").equals(name))
                .toList();
    }
}
