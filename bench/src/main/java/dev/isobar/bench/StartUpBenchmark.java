package dev.isobar.bench;

import dev.isobar.actors.Folders;
import dev.isobar.actors.settings.Settings;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.feeds.recording.RecordingWriter;
import dev.isobar.simulator.Day;
import dev.isobar.simulator.SyntheticDay;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.graalvm.polyglot.Context;

/** A short backtest as a whole process, launcher and all, once its caches are made. */
final class StartUpBenchmark {
    private static final int RUNS = 5;

    /** The baseline. */
    public static final class Hello {
        private Hello() {}

        public static void main(String[] args) {
            try (Context context = Context.create("js")) {
                System.out.println(context.eval("js", "'hello'").asString());
            }
        }
    }

    private StartUpBenchmark() {}

    static void report() {
        Path folder = Folders.temporary("isobar-bench");
        try {
            ProcessBuilder backtest = isobar(
                    folder,
                    "backtest",
                    "london-weather-brackets",
                    shortRecording(folder).toString(),
                    "--quiet");
            Tools.makeStartUpCache(backtest);
            List<String> hello = new ArrayList<>(List.of(Tools.jdkTool("java")));
            hello.addAll(Tools.launcherOptions());
            hello.addAll(List.of("-cp", System.getProperty("java.class.path"), Hello.class.getName()));
            double helloSeconds = fastest(new ProcessBuilder(hello));
            Tools.compare("seconds for a backtest of 500 lines", fastest(backtest), "GraalJS hello", helloSeconds);
            Tools.compare("seconds for --help", fastest(isobar(folder, "--help")), "GraalJS hello", helloSeconds);
            Tools.compare("seconds for --version", fastest(isobar(folder, "--version")), "GraalJS hello", helloSeconds);
        } finally {
            Folders.delete(folder);
        }
    }

    /** As long as a day of hourly marks. */
    private static Path shortRecording(Path folder) {
        Day day = SyntheticDay.generate("london", LocalDate.of(2026, 6, 1), 1);
        Path file = folder.resolve("short.jsonl");
        try (RecordingWriter writer = RecordingWriter.create(file, day.event(), day.startMs(), true)) {
            for (FeedEvent event : day.events().subList(0, 500)) {
                writer.write(event);
            }
            return file;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static ProcessBuilder isobar(Path cacheHome, String... arguments) {
        return Tools.isobar(Settings.home().resolve("isobar").toString(), cacheHome, arguments);
    }

    private static double fastest(ProcessBuilder command) {
        return IntStream.range(0, RUNS)
                .mapToDouble(run -> Tools.seconds(() -> Tools.output(command)))
                .min()
                .orElseThrow();
    }
}
