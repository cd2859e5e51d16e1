package dev.isobar.bench;

import dev.isobar.actors.Folders;
import dev.isobar.actors.settings.Settings;
import java.nio.file.Path;
import java.util.List;

/**
 * A backtest over many recordings, and a sweep, as whole commands. {@code ISOBAR_RECORDINGS} names a folder of recordings, or else
 * synthetic ones are made. The backtest's baseline is the launcher that {@code ISOBAR_BASELINE} names, or else this one on one core.
 */
final class WeatherBenchmark {
    private static final String STRATEGY = "london-weather-brackets@v2";
    private static final int RUNS = 3;
    private static final int COMBINATIONS = 16;

    private final Path folder = Folders.temporary("isobar-bench");
    private final String own = Settings.home().resolve("isobar").toString();

    private WeatherBenchmark() {}

    static void report() {
        WeatherBenchmark benchmark = new WeatherBenchmark();
        try {
            benchmark.compare();
        } finally {
            Folders.delete(benchmark.folder);
        }
    }

    private void compare() {
        String oneDay = simulate("one-day", "--days", "1", "--cities", "london");
        String named = System.getenv("ISOBAR_RECORDINGS");
        String data = named != null ? named : simulate("synthetic", "--days", "2");
        Tools.makeStartUpCache(command(own, "backtest", STRATEGY, oneDay, "--quiet"));

        String other = System.getenv("ISOBAR_BASELINE");
        ProcessBuilder baseline = command(other == null ? own : other, "backtest", STRATEGY, data, "--quiet");
        if (other == null) {
            baseline.environment().put("JAVA_OPTS", "-XX:ActiveProcessorCount=1");
        }
        double seconds = median(command(own, "backtest", STRATEGY, data, "--quiet"));
        Tools.compare("seconds for a backtest", seconds, "baseline", median(baseline));

        ProcessBuilder sweep = command(
                own,
                "sweep",
                STRATEGY,
                data,
                "--vary",
                "minEdgeCents=2,4,6,8",
                "--vary",
                "forecastWeight=0.2,0.4,0.6,0.8");
        Tools.compare(
                "seconds for a sweep of 16",
                Tools.seconds(() -> Tools.output(sweep)),
                "16 backtests",
                COMBINATIONS * seconds);
    }

    private String simulate(String name, String... options) {
        String out = folder.resolve(name).toString();
        ProcessBuilder simulate = command(own, "simulate", "--out", out);
        simulate.command().addAll(List.of(options));
        Tools.output(simulate);
        return out;
    }

    private static double median(ProcessBuilder command) {
        return Tools.medianSeconds(RUNS, () -> Tools.output(command));
    }

    private ProcessBuilder command(String launcher, String... arguments) {
        return Tools.isobar(launcher, folder.resolve(launcher.equals(own) ? "own-cache" : "baseline-cache"), arguments);
    }
}
