package dev.isobar.bench;

import static java.util.Objects.requireNonNull;
import static org.awaitility.Awaitility.await;

import dev.isobar.actors.settings.Settings;
import dev.isobar.api.auth.Caller;
import dev.isobar.api.strategies.StrategyCatalog;
import dev.isobar.core.session.Program;
import dev.isobar.host.CompiledStrategy;
import dev.isobar.host.StrategyHost;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** What the benchmarks share: their files, other processes, and how a figure is printed. */
final class Tools {
    static final Path RESOURCES = Settings.home().resolve("bench/src/main/resources");

    private static final Duration PATIENCE = Duration.ofMinutes(5);

    private Tools() {}

    static Program program(StrategyHost host, String fileName) {
        return load(host, RESOURCES.resolve("strategies/" + fileName).toString());
    }

    static Program load(StrategyHost host, String idOrPath) {
        CompiledStrategy code = new StrategyCatalog(
                        Settings.local(),
                        Settings.home(),
                        Settings.home().resolve("bench/target/cache"),
                        user -> Map.of())
                .compile(idOrPath, Caller.FIRST_USER);
        return new Program(code.sha256(), "{}", host.loader(code, 1));
    }

    static Collection<RunResult> jmh(Class<?> benchmark) throws RunnerException {
        return new Runner(new OptionsBuilder()
                        .include(benchmark.getName())
                        .shouldFailOnError(true)
                        .verbosity(VerboseMode.SILENT)
                        .build())
                .run();
    }

    /** Those that the launcher gives a server, as it gave them to this JVM. */
    static List<String> launcherOptions() {
        return ManagementFactory.getRuntimeMXBean().getInputArguments();
    }

    static String jdkTool(String name) {
        return Path.of(System.getProperty("java.home"), "bin", name).toString();
    }

    static ProcessBuilder denoTicks(String strategy, String mode) {
        ProcessBuilder deno = new ProcessBuilder(
                Settings.home().resolve("bench/node_modules/deno/deno").toString(),
                "run",
                "--allow-read",
                "--no-config",
                "--no-remote",
                RESOURCES.resolve("baselines/deno-ticks.js").toString(),
                RESOURCES.resolve("strategies/" + strategy + ".ts").toString(),
                mode);
        deno.environment().putAll(Map.of("DENO_NO_UPDATE_CHECK", "1", "DENO_NO_PACKAGE_JSON", "1", "NO_COLOR", "1"));
        return deno;
    }

    /** A command of a launcher, as a user would run it, with a cache of its own. */
    static ProcessBuilder isobar(String launcher, Path cacheHome, String... arguments) {
        ProcessBuilder command = new ProcessBuilder(launcher);
        command.command().addAll(List.of(arguments));
        command.environment().keySet().removeIf(name -> name.startsWith("ISOBAR_"));
        command.environment().put("XDG_CACHE_HOME", cacheHome.toString());
        return command;
    }

    /** The launcher makes it in the background, after the first backtest. */
    static void makeStartUpCache(ProcessBuilder backtest) {
        output(backtest);
        Path cache = Path.of(requireNonNull(backtest.environment().get("XDG_CACHE_HOME")), "isobar");
        await().atMost(PATIENCE).until(() -> Stream.of(cache.toFile().list()).anyMatch(name -> name.endsWith(".aot")));
    }

    /** Ends the process if it runs for too long. */
    static Process bounded(Process process) {
        var _ = process.onExit()
                .orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS)
                .exceptionally(_ -> process.destroyForcibly());
        return process;
    }

    static String output(String... command) {
        return output(new ProcessBuilder(command));
    }

    /** What a command prints. It must succeed. */
    static String output(ProcessBuilder command) {
        try {
            Process process = bounded(
                    command.redirectError(ProcessBuilder.Redirect.INHERIT).start());
            String text = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            int exitCode = process.onExit().join().exitValue();

            if (exitCode != 0) {
                throw new IllegalStateException(command.command() + " exited with " + exitCode + ": " + text);
            }
            return text.strip();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static double residentKib(long pid) {
        return Double.parseDouble(output("ps", "-o", "rss=", "-p", Long.toString(pid)));
    }

    static double seconds(Runnable work) {
        long startNanos = System.nanoTime();
        work.run();
        return (System.nanoTime() - startNanos) / 1e9;
    }

    static double medianSeconds(int runs, Runnable work) {
        return IntStream.range(0, runs).mapToDouble(_ -> seconds(work)).sorted().toArray()[runs / 2];
    }

    static void pause(Duration time) {
        new CompletableFuture<Boolean>()
                .completeOnTimeout(true, time.toMillis(), TimeUnit.MILLISECONDS)
                .join();
    }

    static void compare(String what, double figure, String baselineName, double baseline) {
        System.out.printf(
                Locale.ROOT,
                "%-44s %,14.2f   %s %,.2f   ratio %.4f%n",
                what,
                figure,
                baselineName,
                baseline,
                figure / baseline);
    }
}
