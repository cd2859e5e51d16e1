package dev.isobar.cli;

import dev.isobar.actors.Json;
import dev.isobar.api.strategies.StrategyCatalog;
import dev.isobar.backtest.BacktestPlan;
import dev.isobar.backtest.BacktestResult;
import dev.isobar.backtest.BacktestText;
import dev.isobar.backtest.Backtester;
import dev.isobar.backtest.Report;
import dev.isobar.backtest.TradesCsv;
import dev.isobar.core.BadInputException;
import dev.isobar.core.strategy.LogLevel;
import dev.isobar.feeds.signals.SignalFile;
import dev.isobar.host.HostSettings;
import dev.isobar.host.StrategyHost;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "backtest", description = "Runs a strategy over past data.")
final class BacktestCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Mixin
    private BacktestOptions options;

    @Mixin
    private Workspace workspace;

    @Mixin
    private Watch watch;

    @Option(names = "--json", description = "Prints the result as one JSON object.")
    private boolean json;

    @Option(names = "--quiet", description = "Shows only the warnings and errors of the strategy's log.")
    private boolean quiet;

    @Option(names = "--check", description = "Type-checks the strategy first, and stops at any diagnostic.")
    private boolean check;

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Writes a report with charts and the trade journal.")
    private @Nullable Path reportFile;

    @Option(names = "--trades", paramLabel = "FILE.csv", description = "Writes every closed trade.")
    private @Nullable Path tradesFile;

    /** Opened before the run, so that a bad path is found at once, and not after an hour. */
    private Writer output(String option, @Nullable Path file) {
        try {
            if (file != null && Files.isRegularFile(file) && data().anyMatch(whole(file)::equals)) {
                throw new BadInputException(
                        option + " would overwrite " + file + ", which is the data. Name another file");
            }
            return file == null ? Writer.nullWriter() : Files.newBufferedWriter(file);
        } catch (IOException e) {
            throw new BadInputException(
                    option + ": cannot write " + file + ". Check that its folder exists and may be written to", e);
        }
    }

    /** Every CSV file in a folder of prices is read as prices, so the trades would replace some, or break the run. */
    private Writer tradesOutput(StrategyHost host, BacktestPlan plan) {
        if (tradesFile != null
                && tradesFile.toString().endsWith(".csv")
                && data().filter(Files::isDirectory).anyMatch(whole(tradesFile)::startsWith)
                && host.describe(plan.strategy()).classStyle()) {
            throw new BadInputException(
                    "--trades would put " + tradesFile + " among the prices. Name a file outside their folder");
        }
        return output("--trades", tradesFile);
    }

    private Stream<Path> data() {
        return Stream.concat(options.data().stream(), options.signals().stream().map(SignalFile.Named::path))
                .map(BacktestCommand::whole);
    }

    private static Path whole(Path path) {
        return path.toAbsolutePath().normalize();
    }

    @Override
    public Integer call() throws Exception {
        try (StrategyCatalog strategies = watch.strategies(workspace)) {
            if (check) {
                strategies.expectCheck();
            }
            try (StrategyHost host = new StrategyHost(HostSettings.from(workspace.config()))) {
                return watch.run(
                        spec.commandLine(),
                        () -> backtest(strategies, host),
                        () -> strategies.fileOf(options.strategy(), options.user()));
            }
        }
    }

    private int backtest(StrategyCatalog strategies, StrategyHost host) throws IOException {
        watch.note(options.strategy());
        data().forEach(file -> watch.note(file.toString()));
        BacktestPlan plan = options.plan(strategies);
        if (check
                && !CheckCommand.passes(
                        strategies, plan.strategy(), spec.commandLine().getErr())) {
            return Main.FAILED;
        }
        BacktestResult result;
        try (Terminal terminal = new Terminal(spec.commandLine().getErr(), quiet ? LogLevel.WARN : LogLevel.INFO);
                Writer html = output("--report", reportFile);
                TradesCsv csv = new TradesCsv(
                        tradesOutput(host, plan),
                        tradesFile != null && host.describe(plan.strategy()).portfolio())) {
            Report report = new Report();
            result = new Backtester(
                            host,
                            line -> {
                                report.add(line);
                                csv.add(line);
                            },
                            Runtime.getRuntime().availableProcessors())
                    .run(plan, options.data(), terminal);
            if (reportFile != null) {
                html.write(report.render(result));
            }
        }
        PrintWriter out = spec.commandLine().getOut();
        if (json) {
            out.println(Json.write(result.toJson()));
        } else {
            BacktestText.print(result, out);
        }
        return 0;
    }
}
