package dev.isobar.cli;

import static java.util.Objects.requireNonNull;

import dev.isobar.actors.settings.Settings;
import dev.isobar.cli.demo.SyntheticFiles;
import dev.isobar.core.BadInputException;
import dev.isobar.simulator.SyntheticDay;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "init",
        description =
                "Starts a folder with a strategy, its tests, its types for an editor, and synthetic data to try it on.")
final class InitCommand implements Callable<Integer> {
    private static final Set<String> NOT_MODULES = Set.of("registry", "starters");

    @Spec
    private CommandSpec spec;

    @Parameters(
            paramLabel = "DIR",
            description = "The folder. Files that are there already are kept, but for Isobar's types.")
    private Path folder;

    @Option(
            names = "--style",
            paramLabel = "STYLE",
            description =
                    "function (default) for one event, portfolio for many on one account, or class for currencies.")
    private String style = "function";

    private final Path builtIn = Settings.home().resolve("strategies");

    @Override
    public Integer call() throws IOException {
        if (!Set.of("function", "portfolio", "class").contains(style)) {
            throw new BadInputException("--style must be function, portfolio or class, and is " + style);
        }
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new BadInputException(folder + " is a file. Name a folder");
        }
        Path strategy = Files.createDirectories(folder).resolve("strategy.ts");
        writeUnlessThere(strategy, starter(style + ".ts"));
        Path tests = folder.resolve("strategy.test.ts");
        // The starter's tests would fail on any other strategy.
        if (Files.mismatch(strategy, builtIn.resolve("starters/" + style + ".ts")) < 0) {
            writeUnlessThere(tests, starter(style + ".test.ts").replace("./" + style + ".ts", "./strategy.ts"));
        }
        writeUnlessThere(folder.resolve("tsconfig.json"), starter("tsconfig.template.json"));
        copyModules(folder.resolve("isobar"));
        Path data = folder.resolve("data");
        if (!Files.exists(data)) {
            for (String city : style.equals("portfolio") ? List.of("london", "nyc") : List.of("london")) {
                SyntheticFiles.recording(
                        SyntheticDay.generate(city, SimulateCommand.FIRST_DAY, SimulateCommand.SEED), data);
            }
            SyntheticFiles.prices(SimulateCommand.FIRST_DAY, 1, SimulateCommand.SEED, data);
        }
        spec.commandLine().getOut().printf("""
                Made %1$s. Open it in an editor, and try:
                  isobar backtest %2$s %3$s
                  isobar check %2$s
                """, folder, strategy, data);
        if (Files.exists(tests)) {
            spec.commandLine().getOut().println("  isobar test " + tests);
        }
        return 0;
    }

    private String starter(String name) throws IOException {
        return Files.readString(builtIn.resolve("starters").resolve(name));
    }

    private void writeUnlessThere(Path to, String text) throws IOException {
        if (Files.exists(to)) {
            spec.commandLine().getErr().println("warning: " + to + " exists, and was kept as it is");
        } else {
            Files.writeString(to, text, StandardOpenOption.CREATE_NEW);
        }
    }

    /** For the editor only. A strategy always runs with Isobar's own, so these are replaced to keep them true. */
    private void copyModules(Path into) throws IOException {
        try (Stream<Path> files = Files.walk(builtIn)) {
            for (Path file :
                    files.filter(Files::isRegularFile).map(builtIn::relativize).toList()) {
                if (file.getNameCount() > 1
                        && !NOT_MODULES.contains(file.getName(0).toString())) {
                    Path copy = into.resolve(file);
                    Files.createDirectories(requireNonNull(copy.getParent()));
                    Files.write(copy, Files.readAllBytes(builtIn.resolve(file)));
                }
            }
        }
    }
}
