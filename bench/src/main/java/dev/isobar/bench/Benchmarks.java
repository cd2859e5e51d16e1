package dev.isobar.bench;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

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
        ALL.put("scale", ScaleBenchmark::report);
        ALL.put("latency", LatencyBenchmark::report);
        ALL.put("commits", CommitBenchmark::report);
        ALL.put("start-up", StartUpBenchmark::report);
        ALL.put("edit", EditBenchmark::report);
        ALL.put("failover", FailoverBenchmark::report);
        ALL.put("soak", Soak::report);
    }

    private Benchmarks() {}

    public static void main(String[] names) throws Exception {
        if (!ALL.keySet().containsAll(List.of(names))) {
            System.err.println("usage: bench/run [" + String.join(" | ", ALL.keySet()) + "]...");
            System.exit(2);
        }
        // Actor systems would keep the JVM alive after a failure.
        Thread.currentThread().setUncaughtExceptionHandler((thread, failure) -> {
            failure.printStackTrace();
            System.exit(1);
        });
        for (String name : names.length == 0 ? ALL.keySet() : List.of(names)) {
            System.out.println("== " + name);
            requireNonNull(ALL.get(name)).run();
        }
        System.exit(0);
    }
}
