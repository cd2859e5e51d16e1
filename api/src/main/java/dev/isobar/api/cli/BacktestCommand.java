package dev.isobar.api.cli;

import com.typesafe.config.Config;
import dev.isobar.api.StrategyCatalog;
import dev.isobar.api.backtest.BacktestPlan;
import dev.isobar.api.backtest.BacktestResult;
import dev.isobar.api.backtest.BacktestText;
import dev.isobar.api.backtest.Backtester;
import dev.isobar.core.strategy.LogLevel;
import dev.isobar.host.HostSettings;
import dev.isobar.host.StrategyHost;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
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

    @Option(names = "--json", description = "Prints the result as one JSON object.")
    private boolean json;

    @Option(names = "--quiet", description = "Shows only the warnings and errors of the strategy's log.")
    private boolean quiet;

    @Option(names = "--check", description = "Type-checks the strategy first, and stops at any diagnostic.")
    private boolean check;

    @Override
    public Integer call() {
        Config config = workspace.config();
        BacktestPlan plan;
        try (StrategyCatalog strategies = workspace.strategies()) {
            plan = options.plan(strategies);
            if (check
                    && !CheckCommand.passes(
                            strategies, plan.strategy(), spec.commandLine().getErr())) {
                return Main.FAILED;
            }
        }
        BacktestResult result;
        try (StrategyHost host = new StrategyHost(HostSettings.from(config));
                Terminal terminal = new Terminal(spec.commandLine().getErr(), quiet ? LogLevel.WARN : LogLevel.INFO)) {
            result = new Backtester(host).run(plan, options.data(), terminal);
        }
        PrintWriter out = spec.commandLine().getOut();
        if (json) {
            out.println(result.toJson());
        } else {
            BacktestText.print(result, out);
        }
        return 0;
    }
}
