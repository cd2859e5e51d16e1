package dev.isobar.bench;

import dev.isobar.actors.Folders;
import dev.isobar.actors.settings.Settings;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;

/**
 * From saving the starter strategy to its result. Every run follows an edit, so no result comes from a cache. The
 * baselines are whole commands of the launcher that {@code ISOBAR_BASELINE} names, such as an older release's, or else of this one.
 */
final class EditBenchmark {
    private static final int RUNS = 5;

    private final Path folder = Folders.temporary("isobar-bench");
    private final String own = Settings.home().resolve("isobar").toString();
    private final String baseline = System.getenv().getOrDefault("ISOBAR_BASELINE", own);

    private EditBenchmark() {}

    static void report() throws IOException {
        EditBenchmark benchmark = new EditBenchmark();
        try {
            benchmark.compare();
        } finally {
            Folders.delete(benchmark.folder);
        }
    }

    private void compare() throws IOException {
        Tools.output(command(baseline, "init", "."));
        for (String launcher : new LinkedHashSet<>(List.of(own, baseline))) {
            Tools.makeStartUpCache(command(launcher, "backtest", "strategy.ts", "data", "--quiet"));
        }
        Tools.compare(
                "seconds for a cold check",
                cold(own, "check", "strategy.ts"),
                "baseline",
                cold(baseline, "check", "strategy.ts"));
        String[] backtest = {"backtest", "strategy.ts", "data", "--check", "--quiet"};
        Tools.compare(
                "seconds to a checked backtest, watching",
                watching(backtest),
                "baseline, cold",
                cold(baseline, backtest));
    }

    private double cold(String launcher, String... arguments) {
        return medianAfterEdits(() -> Tools.output(command(launcher, arguments)));
    }

    private double watching(String... arguments) throws IOException {
        ProcessBuilder command = command(own, arguments).redirectOutput(ProcessBuilder.Redirect.DISCARD);
        command.command().add("--watch");
        Process watcher = command.start();
        try (BufferedReader printed = Tools.bounded(watcher).errorReader(StandardCharsets.UTF_8)) {
            Iterator<String> results =
                    printed.lines().filter(line -> line.startsWith("Watching")).iterator();
            results.next();
            return medianAfterEdits(() -> {
                if (results.next().contains("failed")) {
                    throw new IllegalStateException("The watched backtest failed");
                }
            });
        } finally {
            watcher.destroy();
        }
    }

    private double medianAfterEdits(Runnable awaitResult) {
        return Tools.medianSeconds(RUNS, () -> {
            edit();
            awaitResult.run();
        });
    }

    private void edit() {
        try {
            Files.writeString(
                    folder.resolve("strategy.ts"),
                    "export const edit" + System.nanoTime() + " = 1;\n",
                    StandardOpenOption.APPEND);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private ProcessBuilder command(String launcher, String... arguments) {
        return Tools.isobar(launcher, folder.resolve(launcher.equals(own) ? "own-cache" : "baseline-cache"), arguments)
                .directory(folder.toFile());
    }
}
