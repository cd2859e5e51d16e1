package dev.isobar.cli;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import dev.isobar.api.strategies.StrategyCatalog;
import dev.isobar.cli.testing.TestRunner;
import dev.isobar.core.BadInputException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "test", description = "Runs *.test.ts files, which drive strategies through scripted scenarios.")
final class TestCommand implements Callable<Integer> {
    private static final int MAX_TIMEOUT_SECONDS = 86_400;

    @Spec
    private CommandSpec spec;

    @Parameters(
            paramLabel = "PATH",
            defaultValue = ".",
            description = "Test files, or folders to search for *.test.ts (default: the current one).")
    private List<Path> paths;

    @Option(
            names = "--filter",
            paramLabel = "TEXT",
            description = "Runs only the tests whose names contain this text, or match this /pattern/.")
    private String filter = "";

    @Option(names = "--junit", paramLabel = "FILE", description = "Also writes the results as JUnit XML.")
    private @Nullable Path junitFile;

    @Option(names = "--timeout", paramLabel = "SECONDS", description = "How long one test may take (default: 30).")
    private int timeoutSeconds = 30;

    @Mixin
    private Workspace workspace;

    @Mixin
    private UserOption user;

    @Mixin
    private Watch watch;

    @Override
    public Integer call() throws Exception {
        if (timeoutSeconds < 1 || timeoutSeconds > MAX_TIMEOUT_SECONDS) {
            throw new BadInputException("--timeout must be from 1 to " + MAX_TIMEOUT_SECONDS + " seconds");
        }
        var plan = new TestRunner.Plan(paths, nameFilter(), Duration.ofSeconds(timeoutSeconds), junitFile, user.name());
        // A session warns of each crash, which the report tells of already, and which a test may intend.
        Logger sessions = (Logger) LoggerFactory.getLogger("dev.isobar.actors.session");
        Level before = sessions.getLevel();
        sessions.setLevel(Level.ERROR);
        try (StrategyCatalog strategies = watch.strategies(workspace);
                TestRunner runner = new TestRunner(
                        workspace.config(),
                        strategies,
                        plainly(spec.commandLine().getOut()),
                        plainly(spec.commandLine().getErr()))) {
            return watch.run(spec.commandLine(), () -> runner.run(plan), () -> TestRunner.filesOf(plan));
        } finally {
            sessions.setLevel(before);
        }
    }

    private Predicate<String> nameFilter() {
        if (!filter.matches("/.+/")) {
            return name -> name.contains(filter);
        }
        try {
            return Pattern.compile(filter.substring(1, filter.length() - 1)).asPredicate();
        } catch (PatternSyntaxException e) {
            throw new BadInputException("--filter " + filter + " is not a valid pattern: " + e.getDescription(), e);
        }
    }

    private static Consumer<String> plainly(PrintWriter writer) {
        return text -> writer.println(Terminal.plain(text));
    }
}
