package dev.isobar.cli;

import static java.util.Objects.requireNonNull;

import com.typesafe.config.ConfigException;
import dev.isobar.actors.Failures;
import dev.isobar.actors.store.Backup;
import dev.isobar.actors.store.StoreUnavailableException;
import dev.isobar.core.BadInputException;
import dev.isobar.core.strategy.StrategyCrash;
import dev.isobar.feeds.FeedException;
import dev.isobar.host.sandbox.CompilerWarmUp;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;

@Command(
        name = "isobar",
        description = "Runs sandboxed TypeScript trading strategies.",
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        scope = CommandLine.ScopeType.INHERIT,
        subcommands = {
            DemoCommand.class,
            ServeCommand.class,
            BacktestCommand.class,
            SweepCommand.class,
            DataCommand.class,
            SimulateCommand.class,
            RecordCommand.class,
            HistoryCommand.class,
            CalibrateCommand.class,
            FitCommand.class,
            ReplayCommand.class,
            TokenCommand.class,
            BackupCommand.class,
            PreflightCommand.class,
            InitCommand.class,
            CheckCommand.class,
            TestCommand.class,
            BundleCommand.class,
            InfoCommand.class,
            picocli.AutoComplete.GenerateCompletion.class
        })
public final class Main {
    static final int FAILED = 1;
    static final int BAD_INPUT = 2;

    private Main() {}

    public static void main(String[] args) {
        CompilerWarmUp.start();
        System.exit(run(
                new PrintWriter(System.out, true, StandardCharsets.UTF_8),
                new PrintWriter(System.err, true, StandardCharsets.UTF_8),
                args));
    }

    /** Returns the exit code. */
    public static int run(PrintWriter out, PrintWriter err, String... args) {
        if (List.of(args).equals(List.of("--version"))) {
            // Describing every command to picocli would double the time of the whole process.
            out.println(new Version().getVersion()[0]);
            out.flush();
            return 0;
        }
        CommandLine commandLine = new CommandLine(new Main());
        CommandLine completion = requireNonNull(commandLine.getSubcommands().get("generate-completion"));
        completion
                .getCommandSpec()
                .aliases("completion")
                .usageMessage()
                .description("Prints completion for bash and zsh: source <(isobar completion)");
        int exitCode = commandLine
                .setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setParameterExceptionHandler(Main::explainUsage)
                .setExecutionExceptionHandler((failure, command, parsed) -> explain(Failures.cause(failure), err))
                .execute(args);
        out.flush();
        err.flush();
        return exitCode;
    }

    private static int explainUsage(CommandLine.ParameterException mistake, String[] args) {
        CommandLine command = mistake.getCommandLine();
        PrintWriter err = command.getErr();
        if (args.length == 0) {
            command.usage(err);
        } else {
            err.println("error: " + mistake.getMessage());
            CommandLine.UnmatchedArgumentException.printSuggestions(mistake, err);
            err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
        }
        return BAD_INPUT;
    }

    /** Prints the failure, and returns its exit code. */
    static int explain(Throwable failure, PrintWriter err) {
        int exitCode = switch (failure) {
            case BadInputException _, ConfigException _, IOException _, UncheckedIOException _ -> BAD_INPUT;
            case StrategyCrash _, StoreUnavailableException _, FeedException _, Backup.Failed _ -> FAILED;
            default -> {
                failure.printStackTrace(err);
                yield FAILED;
            }
        };
        err.println("error: "
                + Terminal.plain(failure instanceof IOException ? failure.toString() : Failures.message(failure)));
        return exitCode;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "isobar "
                        + Objects.requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "(unpackaged)")
            };
        }
    }
}
